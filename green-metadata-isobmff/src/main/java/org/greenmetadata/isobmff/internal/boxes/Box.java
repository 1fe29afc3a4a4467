package org.greenmetadata.isobmff.internal.boxes;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.jspecify.annotations.Nullable;

/**
 * The type and position of one ISO BMFF box in a file. Its children and fields are read only on
 * request, so {@code mdat} and unknown boxes are never loaded.
 */
public final class Box {
  /** Bytes before the children of a full box: version and flags. */
  public static final int FULL_BOX_FIELDS = 4;

  /** Bytes before the children of a full box that counts them: version, flags and entry_count. */
  public static final int LIST_FIELDS = 8;

  /** Bytes before the children of a plain sample entry: reserved and data_reference_index. */
  public static final int SAMPLE_ENTRY_FIELDS = 8;

  public final String type;
  public final long start;
  public final long payloadStart;
  public final long end;
  public final @Nullable Box parent;

  /**
   * Whether the size field is 0, which means that the box runs to the end of the file or its
   * parent.
   */
  public final boolean openEnded;

  /**
   * How many more bytes the box claims than the file has. If any, {@link #end} is the file's end.
   */
  public final long missing;

  private final ByteSource source;
  private @Nullable List<Box> children;

  private Box(
      ByteSource source,
      @Nullable Box parent,
      String type,
      long start,
      int header,
      long end,
      boolean openEnded,
      long missing) {
    this.missing = missing;
    this.source = source;
    this.parent = parent;
    this.type = type;
    this.start = start;
    this.payloadStart = start + header;
    this.end = end;
    this.openEnded = openEnded;
  }

  /**
   * Reads the header of the box at an offset. Returns null if only stray bytes are left before
   * {@code limit}. A top-level box other than moov may be cut off; see {@link #missing}.
   */
  public static @Nullable Box at(ByteSource source, @Nullable Box parent, long offset, long limit)
      throws IOException {
    if (limit - offset < 8) {
      return null;
    }
    byte[] head = source.read(offset, Math.min(16, limit - offset));
    String type = new String(head, 4, 4, StandardCharsets.ISO_8859_1);
    long sizeField = sizeField(head);
    int header = sizeField == 1 ? 16 : 8;
    long size = claimedSize(head, limit - offset);
    if (size >= header && size <= limit - offset) {
      // QuickTime ends some lists with zeros.
      return sizeField == 0 && type.equals("\0\0\0\0")
          ? null
          : new Box(source, parent, type, offset, header, offset + size, sizeField == 0, 0);
    }
    // Some cameras append data that is not a box. Only the essential boxes must have a valid size.
    if (parent == null && !Set.of("moov", "moof", "mdat", "sidx", "mfra").contains(type)) {
      return null;
    }
    if (parent == null && size >= header && header <= limit - offset && !type.equals("moov")) {
      return new Box(source, null, type, offset, header, limit, false, size - (limit - offset));
    }
    String problem =
        parent == null && size >= header
            ? "the file is cut off inside the box "
            : "an impossible size in the box ";
    throw new GreenMetadataException(problem + Text.quote(type), offset);
  }

  public static List<Box> list(ByteSource source, @Nullable Box parent, long start, long limit)
      throws IOException {
    List<Box> boxes = new ArrayList<>();
    for (Box box = at(source, parent, start, limit);
        box != null;
        box = at(source, parent, box.end, limit)) {
      if (boxes.size() == Limits.MAX_BOXES) {
        throw new GreenMetadataException("more than " + Limits.MAX_BOXES + " boxes", box.start);
      }
      boxes.add(box);
    }
    return boxes;
  }

  /** Returns whether a byte range consists of whole boxes only, as a media segment must. */
  public static boolean fillExactly(ByteSource source, long start, long limit) throws IOException {
    long at = start;
    while (limit - at >= 8) {
      long size = claimedSize(source.read(at, Math.min(16, limit - at)), limit - at);
      if (size < 8 || size > limit - at) {
        return false;
      }
      at += size;
    }
    return at == limit;
  }

  private static long sizeField(byte[] head) {
    return ByteBuffer.wrap(head).getInt() & 0xFFFF_FFFFL;
  }

  /**
   * Returns a box's size. A size field of 0 means all the remaining room, and 1 that a 64-bit
   * largesize follows the type.
   */
  private static long claimedSize(byte[] head, long room) {
    long sizeField = sizeField(head);
    if (sizeField == 0) {
      return room;
    }
    return sizeField == 1 && head.length == 16 ? ByteBuffer.wrap(head).getLong(8) : sizeField;
  }

  public List<Box> children() throws IOException {
    if (children == null) {
      children = childrenAfter(0);
    }
    return children;
  }

  /** Returns the boxes that follow this many bytes of fields. */
  public List<Box> childrenAfter(int fieldBytes) throws IOException {
    return list(source, this, payloadStart + fieldBytes, end);
  }

  public @Nullable Box firstChildAfter(int fieldBytes) throws IOException {
    return at(source, this, payloadStart + fieldBytes, end);
  }

  /** Returns the children of a type. */
  public List<Box> all(String childType) throws IOException {
    return children().stream()
        .filter(box -> box.type.equals(childType))
        .collect(Collectors.toList());
  }

  /**
   * Follows a path of box types, taking the first child of each type. Returns null if one is
   * missing.
   */
  public @Nullable Box find(String... path) throws IOException {
    Box box = this;
    for (String childType : path) {
      List<Box> found = box.all(childType);
      if (found.isEmpty()) {
        return null;
      }
      box = found.get(0);
    }
    return box;
  }

  public Box require(String... path) throws IOException {
    Box box = find(path);
    if (box == null) {
      throw damaged("lacks " + String.join("/", path));
    }
    return box;
  }

  /** Reads the box's whole payload. */
  public Fields fields() throws IOException {
    return new Fields(this, source.read(payloadStart, end - payloadStart));
  }

  public long size() {
    return end - start;
  }

  /** Returns an exception that names this box and its position, and continues with the problem. */
  public GreenMetadataException damaged(String problem) {
    return new GreenMetadataException("the box " + Text.quote(type) + " " + problem, start);
  }
}
