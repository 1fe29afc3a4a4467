package org.greenmetadata.isobmff.internal.boxes;

import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;

/**
 * A cursor that reads the big-endian fields of one box's payload, and throws instead of running
 * past its end. {@link #replace} changes only the copy in {@link #bytes}, not the file.
 */
public final class Fields {
  public final Box box;
  public final byte[] bytes;
  public int position;
  public int version;
  public int flags;

  Fields(Box box, byte[] bytes) {
    this.box = box;
    this.bytes = bytes;
  }

  /** Reads a full box's version and flags. */
  public Fields full() throws GreenMetadataException {
    version = (int) unsigned(1);
    flags = (int) unsigned(3);
    return this;
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  /**
   * Returns the size in bytes of the times and offsets that have 32 bits in version 0 and 64 in
   * version 1.
   */
  public int timeOrOffsetSize() {
    return version == 0 ? 4 : 8;
  }

  /**
   * Skips {@code size} bytes. {@code field} is their name in the standard, for the error message.
   */
  public Fields skip(String field, int size) throws GreenMetadataException {
    if (size > bytes.length - position) {
      throw box.damaged("is too short for " + field);
    }
    position += size;
    return this;
  }

  public long unsigned(int size) throws GreenMetadataException {
    skip("its fields", size);
    long value = 0;
    for (int i = position - size; i < position; i++) {
      value = (value << 8) | (bytes[i] & 0xFF);
    }
    return value;
  }

  public long signed(int size) throws GreenMetadataException {
    return (unsigned(size) << (64 - 8 * size)) >> (64 - 8 * size);
  }

  public long u32() throws GreenMetadataException {
    return unsigned(4);
  }

  /** Reads a table's entry count, and checks that so many rows fit into the rest of the box. */
  public int count(int rowBytes) throws GreenMetadataException {
    long count = u32();
    if (count > Limits.MAX_SAMPLES || count * rowBytes > bytes.length - position) {
      throw box.damaged("claims " + count + " entries, more than it holds or the limit allows");
    }
    return (int) count;
  }

  /** Overwrites the {@code size} bytes before the cursor, that is the field which was read last. */
  public void replace(int size, long value) throws GreenMetadataException {
    if (size < 8 && value >>> (8 * size) != 0) {
      throw box.damaged("has no room for the new offset or size");
    }
    for (int i = 1; i <= size; i++) {
      bytes[position - i] = (byte) (value >> (8 * (i - 1)));
    }
  }
}
