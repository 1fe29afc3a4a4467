package org.greenmetadata.ffmpeg;

import org.bytedeco.javacpp.Pointer;

/** A native pointer from a number. */
final class NativeAddress extends Pointer {
  NativeAddress(long address) {
    this.address = address;
  }
}
