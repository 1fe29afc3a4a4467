package org.greenmetadata.ffmpeg;

import org.bytedeco.javacpp.Pointer;

/** A JavaCPP pointer with a given numeric address, which {@link Pointer} has no constructor for. */
final class NativeAddress extends Pointer {
  NativeAddress(long address) {
    this.address = address;
  }
}
