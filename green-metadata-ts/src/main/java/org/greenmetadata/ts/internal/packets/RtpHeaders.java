package org.greenmetadata.ts.internal.packets;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.GreenMetadataException;

/**
 * Recognises a transport stream that still has the RTP headers (RFC 3550) of the datagrams that
 * carried it. A parser of packets would take each header for damage.
 */
public final class RtpHeaders {
  /**
   * How many bytes {@link #refuseIn} needs: two headers, wherever in a datagram the stream starts.
   */
  public static final int PROBE_BYTES = 3072;

  private static final int FIXED_BYTES = 12;
  private static final int VERSION = 2;
  private static final int HAS_EXTENSION = 0x10;
  private static final int CSRC_COUNT = 0x0F;
  private static final int PAYLOAD_TYPE = 0x7F;
  private static final int MP2T_PAYLOAD_TYPE = 33;
  private static final int SEQUENCE_NUMBER_AT = 2;
  private static final int SSRC_AT = 8;

  private RtpHeaders() {}

  /**
   * Checks a stream's first bytes for RTP headers.
   *
   * @throws GreenMetadataException if they have RTP headers
   */
  public static void refuseIn(byte[] head) throws GreenMetadataException {
    ByteBuffer bytes = ByteBuffer.wrap(head);
    List<Integer> earlier = new ArrayList<>();
    for (int at = 0; at < head.length; at++) {
      if (precedesPacket(head, at)) {
        boolean found = at == 0 && (head[1] & PAYLOAD_TYPE) == MP2T_PAYLOAD_TYPE;
        // Past the start, payload can look like a header, so two with consecutive numbers are
        // needed.
        for (int before : earlier) {
          found |=
              (at - before) % Packets.SIZE != 0
                  && head[at] == head[before]
                  && bytes.getInt(at + SSRC_AT) == bytes.getInt(before + SSRC_AT)
                  && bytes.getShort(at + SEQUENCE_NUMBER_AT)
                      == (short) (bytes.getShort(before + SEQUENCE_NUMBER_AT) + 1);
        }
        if (found) {
          throw new GreenMetadataException(
              "its packets still have RTP headers; receive it with a program that removes them, such as ffmpeg -i rtp://ADDRESS -c copy -f mpegts -");
        }
        earlier.add(at);
      }
    }
  }

  /** Returns whether an RTP header could start here, with a transport packet right after it. */
  private static boolean precedesPacket(byte[] head, int at) {
    int end = at + FIXED_BYTES + 4 * (head[at] & CSRC_COUNT);
    if ((head[at] & HAS_EXTENSION) != 0 && end + 4 <= head.length) {
      end += 4 + 4 * Packets.bits(head, end + 2, 16);
    }
    return (head[at] & 0xFF) >> 6 == VERSION
        && end + 4 <= head.length
        && Packets.isPlausible(head, end);
  }
}
