package org.greenmetadata.toolkit;

/**
 * A note or a warning for the user, from a job that goes on. Immutable.
 *
 * @param file the name of the file that the notice is about
 * @param kind how much the notice matters
 * @param text what happened, in words for people
 */
public record Notice(String file, Kind kind, String text) {
  /** How much a notice matters. More kinds may be added. */
  public enum Kind {
    /** The result is as asked for. */
    NOTE,
    /**
     * One of several videos was taken. {@link GreenMetadata#withTrack} or {@link
     * GreenMetadata#withProgram} picks another.
     */
    CHOICE,
    /** The result may not be what the user expects. */
    WARNING
  }
}
