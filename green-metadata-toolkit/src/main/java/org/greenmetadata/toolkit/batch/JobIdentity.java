package org.greenmetadata.toolkit.batch;

import java.util.Optional;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.toolkit.GreenMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Names the job that makes an output, so that a later run can tell whether that output is up to
 * date. It always covers the toolkit's {@linkplain GreenMetadata#identity options}. Immutable.
 */
public final class JobIdentity {
  private final String digest;

  /**
   * The digest that releases up to 1.1.0 recorded; null if the job uses an option that they lacked.
   */
  private final @Nullable String earlierDigest;

  /**
   * Creates the identity of a job.
   *
   * @param options the toolkit that does the job
   * @param facts what else the output depends on, such as the input's size and time and the kind of
   *     job
   */
  public JobIdentity(GreenMetadata options, String... facts) {
    String ofFacts = Digests.of(facts);
    this.digest = Digests.of(ofFacts, options.identity());
    // Releases up to 1.1.0 recorded only the facts. Each later option adds a semicolon to the
    // identity.
    this.earlierDigest = options.identity().contains(";") ? null : ofFacts;
  }

  /**
   * {@return the short text to record with the output, which is the same in every later release}
   */
  public String digest() {
    return digest;
  }

  /**
   * Applies {@link Resume#decide}, and also accepts a record that an earlier release made of the
   * same facts.
   *
   * @param force whether the user has asked to replace existing files
   * @param exists whether the output exists
   * @param recordedJob the digest that an earlier run recorded for the output; empty if there is
   *     none or the output has changed since
   * @return what to do about the output
   */
  public Resume decide(boolean force, boolean exists, Optional<String> recordedJob) {
    return Resume.decide(
        force, exists, recordedJob.map(job -> job.equals(earlierDigest) ? digest : job), digest);
  }
}
