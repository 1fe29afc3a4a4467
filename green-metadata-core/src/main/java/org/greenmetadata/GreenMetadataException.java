package org.greenmetadata;

import java.io.IOException;
import java.util.OptionalLong;

/**
 * Signals input that is damaged, unsupported or over a size limit. This library's parsers throw no
 * other exception for bad data; any other {@link IOException} comes from the channel or stream.
 */
public final class GreenMetadataException extends IOException {
  private static final long serialVersionUID = 1L;

  /** The position of the bad data in bytes; negative if the input as a whole is at fault. */
  private final long offset;

  /**
   * Creates an exception about the input as a whole.
   *
   * @param reason one line for the user that says what is wrong
   */
  public GreenMetadataException(String reason) {
    super(reason);
    this.offset = -1;
  }

  /**
   * Creates an exception about one place in the input.
   *
   * @param reason one line for the user that says what is wrong; the offset is appended to it
   * @param offset the position of the bad data, in bytes from the start of the input
   */
  public GreenMetadataException(String reason, long offset) {
    super(reason + " (at byte " + offset + ")");
    this.offset = offset;
  }

  /**
   * {@return the position of the bad data in bytes, or empty if the input as a whole is at fault}
   */
  public OptionalLong offset() {
    return offset < 0 ? OptionalLong.empty() : OptionalLong.of(offset);
  }
}
