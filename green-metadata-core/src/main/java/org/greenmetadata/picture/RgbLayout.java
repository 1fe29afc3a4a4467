package org.greenmetadata.picture;

/** The order of a packed 8-bit pixel's bytes in memory. Alpha is ignored. */
public enum RgbLayout {
  /** Red, green, blue: three bytes. */
  RGB,
  /** Blue, green, red: three bytes. */
  BGR,
  /** Red, green, blue, alpha: four bytes. */
  RGBA,
  /** Blue, green, red, alpha: four bytes. */
  BGRA,
  /** Alpha, red, green, blue: four bytes. */
  ARGB,
  /** Alpha, blue, green, red: four bytes. */
  ABGR
}
