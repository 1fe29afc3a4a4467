package org.greenmetadata.isobmff.internal.writing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.AtomicFile;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.boxes.Fields;
import org.jspecify.annotations.Nullable;

/**
 * The edits to an MP4 file, as a list of byte ranges to replace; every other byte is copied. A
 * splice states its length at once, but produces its bytes only during writing. Those bytes can
 * therefore hold offsets into the new file.
 */
final class Splices {
  private static final int BUFFER_BYTES = 1 << 16;

  interface Content {
    byte[] bytes() throws IOException;
  }

  static final class Splice {
    private final long start;
    private final long end;
    private final long length;
    private final Content content;
    private long newStart;

    private Splice(long start, long end, long length, Content content) {
      this.start = start;
      this.end = end;
      this.length = length;
      this.content = content;
    }

    /** Returns the splice's position in the output. Valid only once writing has begun. */
    long newStart() {
      return newStart;
    }
  }

  private final List<Splice> splices = new ArrayList<>();
  private final Map<Box, Long> growth = new HashMap<>();
  private long[] ends = {};
  private long inserted;

  /**
   * Replaces a byte range with {@code length} new bytes. The sizes of the box {@code inside} and of
   * its ancestors are corrected; null stands for the top level.
   */
  Splice replace(@Nullable Box inside, long start, long end, long length, Content content) {
    Splice splice = new Splice(start, end, length, content);
    splices.add(splice);
    long delta = length - (end - start);
    inserted += Math.max(0, delta);
    for (Box box = inside; box != null && delta != 0; box = box.parent) {
      growth.merge(box, delta, Long::sum);
    }
    return splice;
  }

  Splice insert(@Nullable Box inside, long at, byte[] bytes) {
    return replace(inside, at, at, bytes.length, () -> bytes);
  }

  void delete(@Nullable Box inside, long start, long end) {
    replace(inside, start, end, 0, () -> new byte[0]);
  }

  void delete(Box box) {
    delete(box.parent, box.start, box.end);
  }

  /** Changes fields of a box, but not its size. */
  void patch(Box box, FieldPatch patch) {
    replace(
        box,
        box.payloadStart,
        box.end,
        box.end - box.payloadStart,
        () -> {
          Fields fields = box.fields().full();
          patch.apply(fields);
          return fields.bytes;
        });
  }

  interface FieldPatch {
    void apply(Fields fields) throws IOException;
  }

  /** Returns the number of bytes inserted so far, which bounds how far any data moves. */
  long inserted() {
    return inserted;
  }

  /**
   * Maps a position in the input to the output. Bytes that are inserted exactly at the position
   * come before it. Valid only once writing has begun.
   */
  long moved(long position) throws GreenMetadataException {
    int before = LongList.floorIndex(ends, position);
    Splice next = before + 1 < splices.size() ? splices.get(before + 1) : null;
    if (next != null && next.start < position && next.length == 0) {
      throw new GreenMetadataException(
          "other data overlaps the metadata that is to be removed", position);
    }
    return before < 0
        ? position
        : position - ends[before] + splices.get(before).newStart + splices.get(before).length;
  }

  void writeTo(ByteSource source, WritableByteChannel out) throws IOException {
    computeLayout();
    // Small pieces are gathered before writing, since each fragment of a file has several.
    ByteArrayOutputStream small = new ByteArrayOutputStream();
    long position = 0;
    for (Splice splice : splices) {
      if (splice.start - position + small.size() < BUFFER_BYTES) {
        small.write(source.read(position, splice.start - position));
      } else {
        flush(small, out);
        source.copy(position, splice.start, out);
      }
      byte[] bytes = splice.content.bytes();
      if (bytes.length != splice.length) {
        throw new IllegalStateException("planned " + splice.length + " bytes, got " + bytes.length);
      }
      small.write(bytes);
      position = splice.end;
    }
    flush(small, out);
    source.copy(position, source.size(), out);
  }

  private static void flush(ByteArrayOutputStream bytes, WritableByteChannel out)
      throws IOException {
    AtomicFile.writeFully(out, ByteBuffer.wrap(bytes.toByteArray()));
    bytes.reset();
  }

  /** Adds the corrections of box sizes, sorts the splices and computes their new positions. */
  private void computeLayout() throws GreenMetadataException {
    for (Map.Entry<Box, Long> entry : growth.entrySet()) {
      resize(entry.getKey(), entry.getKey().size() + entry.getKey().missing + entry.getValue());
    }
    // The sort is stable, so insertions at one place stay in the order of their calls.
    splices.sort(
        Comparator.<Splice>comparingLong(splice -> splice.start)
            .thenComparingLong(splice -> splice.end));
    long shift = 0;
    long position = 0;
    for (Splice splice : splices) {
      if (splice.start < position) {
        throw new GreenMetadataException("boxes and metadata samples overlap", splice.start);
      }
      splice.newStart = splice.start + shift;
      shift += splice.length - (splice.end - splice.start);
      position = splice.end;
    }
    ends = splices.stream().mapToLong(splice -> splice.end).toArray();
  }

  private void resize(Box box, long size) throws GreenMetadataException {
    if (box.payloadStart - box.start == 16) {
      splices.add(
          new Splice(
              box.start + 8,
              box.start + 16,
              8,
              () -> ByteBuffer.allocate(8).putLong(size).array()));
    } else if (!box.openEnded || !box.type.equals("mdat")) {
      if (size > 0xFFFF_FFFFL) {
        throw box.damaged("would outgrow its 32-bit size");
      }
      splices.add(
          new Splice(
              box.start,
              box.start + 4,
              4,
              () -> ByteBuffer.allocate(4).putInt((int) size).array()));
    }
  }
}
