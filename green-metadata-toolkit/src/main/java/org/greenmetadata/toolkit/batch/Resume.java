package org.greenmetadata.toolkit.batch;

import java.util.Optional;
import org.greenmetadata.internal.Digests;

/**
 * What a run does about an output that an earlier run may have written. An existing file is
 * replaced only if the user forces that, or if its size and time show that it is an earlier run's
 * output.
 */
public enum Resume {
  /** Write the output: it is missing or stale, or the user has asked to replace it. */
  WRITE,
  /** Keep the output: an earlier run made it from the same input with the same options. */
  SKIP,
  /** Fail: a file has the output's name, and no earlier run wrote it. */
  REFUSE;

  /**
   * Decides what to do about one output.
   *
   * @param force whether the user has asked to replace existing files
   * @param exists whether the output exists
   * @param recordedJob the digest that an earlier run recorded for the output; empty if there is
   *     none or the output has changed since
   * @param job this run's {@link #digest} of the input's size and time and of the options
   * @return what to do
   */
  public static Resume decide(
      boolean force, boolean exists, Optional<String> recordedJob, String job) {
    if (force || !exists) {
      return WRITE;
    }
    return recordedJob.map(recorded -> recorded.equals(job) ? SKIP : WRITE).orElse(REFUSE);
  }

  /**
   * Hashes the facts that an output depends on, for storing in a record.
   *
   * @param facts such as the input's size and time, in a fixed order
   * @return a short text, which is the same in every release
   */
  public static String digest(String... facts) {
    return Digests.of(facts);
  }
}
