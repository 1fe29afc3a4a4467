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

  /** What releases up to 1.1.0 recorded for this job; null if they could not do it. */
  private final @Nullable String earlierDigest;

  /**
   * Creates the identity of a job.
   *
   * @param options the toolkit that does the job
   * @param facts what else the output depends on, such as the input's size and time and the verb
   */
  public JobIdentity(GreenMetadata options, String... facts) {
    String ofFacts = Digests.of(facts);
    this.digest = Digests.of(ofFacts, options.identity());
    // Those releases recorded the facts alone. Each option that came later has a semicolon.
    this.earlierDigest = options.identity().contains(";") ? null : ofFacts;
  }

  /** Returns the short text to record with the output. It is the same in every later release. */
  public String digest() {
    return digest;
  }

  /**
   * Applies {@link Resume#decide}, and also accepts a record that an earlier release made of the
   * same facts.
   *
   * @param recordedJob the digest that an earlier run recorded for the output as it is now, if any
   */
  public Resume decide(boolean force, boolean exists, Optional<String> recordedJob) {
    return Resume.decide(
        force, exists, recordedJob.map(job -> job.equals(earlierDigest) ? digest : job), digest);
  }
}
