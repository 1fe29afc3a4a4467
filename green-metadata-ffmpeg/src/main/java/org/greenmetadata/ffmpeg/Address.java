package org.greenmetadata.ffmpeg;

import org.bytedeco.javacpp.Pointer;

/** A native pointer from a number. */
final class Address extends Pointer {
  Address(long address) {
    this.address = address;
  }
}
