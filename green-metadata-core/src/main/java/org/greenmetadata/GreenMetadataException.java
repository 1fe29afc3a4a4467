package org.greenmetadata;

import java.io.IOException;
import java.util.OptionalLong;

/**
 * Input that is damaged, unsupported or over a limit. It is the only exception that this library's
 * parsers throw for bad data; any other {@link IOException} comes from the channel or stream.
 */
public final class GreenMetadataException extends IOException {
  private static final long serialVersionUID = 1L;

  /** Negative when there is none. */
  private final long offset;

  /** Creates an exception about the input as a whole. */
  public GreenMetadataException(String reason) {
    super(reason);
    this.offset = -1;
  }

  /** Creates an exception about the data at {@code offset} bytes from the start of the input. */
  public GreenMetadataException(String reason, long offset) {
    super(reason + " (at byte " + offset + ")");
    this.offset = offset;
  }

  /** Returns the position of the bad data in bytes, unless the cause is the input as a whole. */
  public OptionalLong offset() {
    return offset < 0 ? OptionalLong.empty() : OptionalLong.of(offset);
  }
}
