package org.greenmetadata.client;

import java.util.Optional;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Text;
import org.jspecify.annotations.Nullable;

/** The result of looking for a video's metadata: the metadata, or the reason why there is none. */
public final class Lookup {
  /** How a look-up has ended. Later releases may add constants. */
  public enum Outcome {
    /** There is metadata. */
    FOUND,
    /** The video has no metadata in any place that the client may look. */
    NO_METADATA,
    /**
     * The video is a transport stream on a server. Any sections are spread through its media, so
     * the player has to read them from the stream that it plays, with a {@code TsReader}.
     */
    IN_STREAM,
    /** There is metadata, but it cannot be lined up with the {@link PlayerClock}. */
    CANNOT_LINE_UP,
    /** The video's structure or its metadata is damaged, or of a kind that is not supported. */
    BAD_DATA,
    /** A file or a server could not be read, or the thread was interrupted. */
    UNREADABLE
  }

  private final Outcome outcome;
  private final @Nullable VideoMetadata metadata;
  private final String reason;

  private Lookup(Outcome outcome, @Nullable VideoMetadata metadata, String reason) {
    this.outcome = outcome;
    this.metadata = metadata;
    this.reason = Text.oneLine(reason);
  }

  static Lookup found(VideoMetadata metadata) {
    return new Lookup(Outcome.FOUND, metadata, "");
  }

  static Lookup none(Outcome outcome, String reason) {
    return new Lookup(outcome, null, reason);
  }

  /** {@return how the look-up has ended} */
  public Outcome outcome() {
    return outcome;
  }

  /** {@return the metadata, if it was found} */
  public Optional<VideoMetadata> metadata() {
    return Optional.ofNullable(metadata);
  }

  /** {@return the metadata's timeline, if it was found} */
  public Optional<Timeline> timeline() {
    return metadata().map(VideoMetadata::timeline);
  }

  /**
   * {@return why there is no metadata, as an English clause on one line; empty if there is some} It
   * is written to follow the video's name, and holds no query, password or header.
   */
  public String reason() {
    return reason;
  }

  @Override
  public String toString() {
    return metadata == null ? outcome + ": " + reason : outcome + ": " + metadata.location();
  }
}
