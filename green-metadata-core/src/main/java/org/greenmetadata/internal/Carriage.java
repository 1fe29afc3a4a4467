package org.greenmetadata.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Predicate;

/** The containers that can carry Green Metadata, recognised by a file's first bytes. */
public enum Carriage {
  MP4,
  TS,
  /** Another container, or no video at all. */
  NONE;

  private static final Set<String> FIRST_MP4_BOXES =
      Set.of("ftyp", "styp", "moov", "moof", "mdat", "sidx", "free", "skip", "wide", "pnot");

  /**
   * Recognises the container from the bytes that {@link #head} returns.
   *
   * @param hasTsPackets {@code TsFile::recognizes}, passed in because core cannot depend on the TS
   *     module
   */
  public static Carriage of(byte[] head, Predicate<byte[]> hasTsPackets) {
    // A transport stream that was cut in mid-packet can start with any byte, but is no text.
    return isMp4(head) ? MP4 : !isText(head) && hasTsPackets.test(head) ? TS : NONE;
  }

  /** Reads enough of a file's start to recognise its format. */
  public static byte[] head(Path file) throws IOException {
    try (SeekableByteChannel channel = Files.newByteChannel(file)) {
      return head(channel);
    }
  }

  /** Reads enough of a file's start to recognise its format, and leaves the channel open. */
  public static byte[] head(SeekableByteChannel file) throws IOException {
    ByteBuffer head = ByteBuffer.allocate(Limits.HEAD_BYTES);
    file.position(0);
    for (int count = 0; count >= 0 && head.hasRemaining(); ) {
      count = file.read(head);
    }
    return Arrays.copyOf(head.array(), head.position());
  }

  /** Returns whether a file's first bytes, of which 8 are enough, are the header of an MP4 box. */
  public static boolean isMp4(byte[] head) {
    return head.length >= 8
        && FIRST_MP4_BOXES.contains(new String(head, 4, 4, StandardCharsets.ISO_8859_1));
  }

  /** Returns whether bytes look like UTF-8 or UTF-16 text: no control character is below tab. */
  public static boolean isText(byte[] head) {
    return Text.decode(head).chars().noneMatch(c -> c < '\t');
  }
}
