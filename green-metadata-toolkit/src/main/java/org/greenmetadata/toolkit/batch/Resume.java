package org.greenmetadata.toolkit.batch;

import java.util.Optional;
import org.greenmetadata.internal.Digests;

/**
 * What a run does about an output. A file is only ever replaced by force, or if it still is, by its
 * size and time, what an earlier run recorded as its own.
 */
public enum Resume {
  /** Write it: it is missing, or an earlier run's stale work, or the user has asked for force. */
  WRITE,
  /** Leave it: an earlier run made it from the same input with the same options. */
  SKIP,
  /** Fail: it is somebody else's file. */
  REFUSE;

  /**
   * Applies the rule.
   *
   * @param recordedJob the job that an earlier run recorded for the output as it is now, if any
   * @param job a {@link #digest} of the input's size and time and of the options
   */
  public static Resume decide(
      boolean force, boolean exists, Optional<String> recordedJob, String job) {
    if (force || !exists) {
      return WRITE;
    }
    return recordedJob.map(recorded -> recorded.equals(job) ? SKIP : WRITE).orElse(REFUSE);
  }

  /** Returns a short name for some facts, for a record. It is the same in every release. */
  public static String digest(String... facts) {
    return Digests.of(facts);
  }
}
