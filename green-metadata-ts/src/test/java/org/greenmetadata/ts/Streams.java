package org.greenmetadata.ts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads and reshapes 188-byte streams without the code under test. */
final class Streams {
  static final int VIDEO = 0x100;
  static final int PMT = 0x1000;

  static final class Section {
    final int index;
    final byte[] bytes;

    Section(int index, byte[] bytes) {
      this.index = index;
      this.bytes = bytes;
    }

    long pts() {
      long bits = new BigInteger(1, Arrays.copyOfRange(bytes, 3, 8)).longValue();
      return (((bits >> 33) & 7) << 30) | (((bits >> 17) & 0x7FFF) << 15) | ((bits >> 1) & 0x7FFF);
    }
  }

  private Streams() {}

  static List<byte[]> split(byte[] stream, int size) {
    return IntStream.range(0, stream.length / size)
        .mapToObj(i -> Arrays.copyOfRange(stream, i * size, (i + 1) * size))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  static byte[] join(List<byte[]> parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    parts.forEach(out::writeBytes);
    return out.toByteArray();
  }

  static int pid(byte[] packet) {
    return ((packet[1] & 31) << 8) | (packet[2] & 0xFF);
  }

  static boolean hasPcr(byte[] packet) {
    return (packet[3] & 32) != 0 && (packet[4] & 0xFF) >= 7 && (packet[5] & 16) != 0;
  }

  static byte[] without(List<byte[]> packets, Integer... pids) {
    return join(packets.stream().filter(packet -> !List.of(pids).contains(pid(packet))).toList());
  }

  static int crc(byte[] bytes, int length) {
    int crc = -1;
    for (int i = 0; i < 8 * length; i++) {
      crc = (crc << 1) ^ (((crc >>> 31) ^ ((bytes[i / 8] >> (7 - i % 8)) & 1)) * 0x04C11DB7);
    }
    return crc;
  }

  static byte[] sealed(byte[] withoutCrc) {
    ByteBuffer section = ByteBuffer.wrap(Arrays.copyOf(withoutCrc, withoutCrc.length + 4));
    section.putShort(1, (short) (0xB000 | (withoutCrc.length + 1)));
    return section.putInt(withoutCrc.length, crc(section.array(), withoutCrc.length)).array();
  }

  /** Returns a PID's sections, and checks their CRCs and the continuity counter. */
  static List<Section> sections(List<byte[]> packets, int pid) {
    List<Section> sections = new ArrayList<>();
    byte[] open = {};
    int counter = -1;
    for (int i = 0; i < packets.size(); i++) {
      byte[] packet = packets.get(i);
      if (pid(packet) != pid || (packet[3] & 16) == 0) {
        continue;
      }
      assertThat(counter < 0 || (packet[3] & 15) == (counter + 1) % 16)
          .as("continuity at %d", i)
          .isTrue();
      counter = packet[3] & 15;
      int start = (packet[3] & 32) == 0 ? 4 : 5 + (packet[4] & 0xFF);
      if ((packet[1] & 64) != 0) {
        int rest =
            open.length == 0
                ? 0
                : 3
                    + (((open[1] & 15) << 8)
                        | (open.length > 2 ? open[2] & 0xFF : packet[start + 1] & 0xFF))
                    - open.length;
        assertThat(packet[start++] & 0xFF).as("pointer at %d", i).isEqualTo(rest);
      }
      open = join(List.of(open, Arrays.copyOfRange(packet, start, 188)));
      while (open.length >= 3
          && open[0] != -1
          && open.length >= 3 + (ByteBuffer.wrap(open).getShort(1) & 0xFFF)) {
        int size = 3 + (ByteBuffer.wrap(open).getShort(1) & 0xFFF);
        assertThat(crc(open, size)).as("CRC at %d", i).isZero();
        sections.add(new Section(i, Arrays.copyOf(open, size)));
        open = Arrays.copyOfRange(open, size, open.length);
      }
      open = open.length > 0 && open[0] == -1 ? new byte[0] : open;
    }
    return sections;
  }

  /** Replaces each PMT with the sections that a function makes of it, packed end to end. */
  static List<byte[]> withPmts(
      List<byte[]> packets, BiFunction<Integer, byte[], List<byte[]>> change) {
    List<byte[]> result = new ArrayList<>();
    int counter = 0;
    int count = 0;
    for (byte[] packet : packets) {
      if (pid(packet) != PMT) {
        result.add(packet);
        continue;
      }
      List<byte[]> sections =
          change.apply(count++, Arrays.copyOfRange(packet, 5, 4 + (packet[7] & 0xFF)));
      byte[] all = join(sections);
      TreeSet<Integer> starts = new TreeSet<>(List.of(0));
      sections.forEach(section -> starts.add(starts.last() + section.length));
      for (int at = 0; at < all.length; ) {
        int next = starts.ceiling(at);
        boolean pointer = next < all.length && next - at < 183;
        ByteBuffer out = ByteBuffer.wrap(new byte[188]);
        Arrays.fill(out.array(), (byte) -1);
        out.put((byte) 0x47)
            .putShort((short) (PMT | (pointer ? 0x4000 : 0)))
            .put((byte) (0x10 | (counter++ & 15)));
        if (pointer) {
          out.put((byte) (next - at));
        }
        int length = Math.min(out.remaining(), (pointer ? all.length : next) - at);
        result.add(out.put(all, at, length).array());
        at += length;
      }
    }
    return result;
  }

  /** Returns a PMT with one more stream, whose descriptor has this many bytes. */
  static byte[] padded(byte[] pmtWithoutCrc, int descriptorBytes) {
    byte[] entry = new byte[7 + descriptorBytes];
    ByteBuffer.wrap(entry)
        .put((byte) 5)
        .putShort((short) 0xE777)
        .putShort((short) (0xF002 + descriptorBytes))
        .put((byte) 0x88)
        .put((byte) descriptorBytes);
    return sealed(join(List.of(pmtWithoutCrc, entry)));
  }

  /** Returns each packet's time in ticks since the first PCR. An extra last element is that PCR. */
  static double[] clock(List<byte[]> packets) {
    int[] anchors =
        IntStream.range(0, packets.size()).filter(i -> hasPcr(packets.get(i))).toArray();
    long[] pcrs =
        Arrays.stream(anchors)
            .mapToLong(
                i -> new BigInteger(1, Arrays.copyOfRange(packets.get(i), 6, 11)).longValue() >> 7)
            .toArray();
    double[] times = new double[packets.size() + 1];
    for (int i = 0, a = 0; i < packets.size(); i++) {
      a += a + 2 < anchors.length && i >= anchors[a + 1] ? 1 : 0;
      times[i] =
          since(pcrs[a], pcrs[0])
              + since(pcrs[a + 1], pcrs[a])
                  * (double) (i - anchors[a])
                  / (anchors[a + 1] - anchors[a]);
    }
    times[packets.size()] = (double) pcrs[0];
    return times;
  }

  static long since(long later, long earlier) {
    return Math.floorMod(later - earlier + (1L << 32), 1L << 33) - (1L << 32);
  }
}
