package org.greenmetadata.isobmff.internal;

import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;

/** A cursor over a box's payload that refuses to run past it. Changes go to its own copy. */
final class Fields {
  final Box box;
  final byte[] bytes;
  int position;
  int version;
  int flags;

  Fields(Box box, byte[] bytes) {
    this.box = box;
    this.bytes = bytes;
  }

  /** Reads a full box's version and flags. */
  Fields full() throws GreenMetadataException {
    version = (int) unsigned(1);
    flags = (int) unsigned(3);
    return this;
  }

  boolean has(int flag) {
    return (flags & flag) != 0;
  }

  /** Returns the size of the fields that version 1 widens. */
  int wide() {
    return version == 0 ? 4 : 8;
  }

  Fields skip(int count) throws GreenMetadataException {
    if (count > bytes.length - position) {
      throw box.damaged("is too short for its fields");
    }
    position += count;
    return this;
  }

  long unsigned(int size) throws GreenMetadataException {
    skip(size);
    long value = 0;
    for (int i = position - size; i < position; i++) {
      value = (value << 8) | (bytes[i] & 0xFF);
    }
    return value;
  }

  long signed(int size) throws GreenMetadataException {
    return (unsigned(size) << (64 - 8 * size)) >> (64 - 8 * size);
  }

  long u32() throws GreenMetadataException {
    return unsigned(4);
  }

  /** Reads the number of a table's rows, which must really be there. */
  int count(int rowBytes) throws GreenMetadataException {
    long count = u32();
    if (count > Limits.MAX_SAMPLES || count * rowBytes > bytes.length - position) {
      throw box.damaged("claims " + count + " entries, more than it holds or the limit allows");
    }
    return (int) count;
  }

  /** Overwrites the field that was read last. */
  void replace(int size, long value) throws GreenMetadataException {
    if (size < 8 && value >>> (8 * size) != 0) {
      throw box.damaged("has no room for the new offset or size " + value);
    }
    for (int i = 1; i <= size; i++) {
      bytes[position - i] = (byte) (value >> (8 * (i - 1)));
    }
  }
}
