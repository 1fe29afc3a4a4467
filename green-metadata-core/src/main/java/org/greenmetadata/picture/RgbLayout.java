package org.greenmetadata.picture;

/** The order of a packed 8-bit pixel's bytes in memory. Alpha is ignored. */
public enum RgbLayout {
  /** Three bytes. */
  RGB,
  /** Three bytes. */
  BGR,
  /** Four bytes. */
  RGBA,
  /** Four bytes. */
  BGRA,
  /** Four bytes. */
  ARGB,
  /** Four bytes. */
  ABGR
}
