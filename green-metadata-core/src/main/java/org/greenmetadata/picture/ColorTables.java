package org.greenmetadata.picture;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Lookup tables that convert one YUV format to 8-bit RGB. Each entry is a fixed-point term, and an
 * R, G or B value is {@code ((lumaTerm + chromaTerms) >> SHIFT) - BIAS} before clamping. The luma
 * terms hold the bias and the half for rounding.
 */
final class ColorTables {
  static final int SHIFT = 20;

  /** Added to every component, so that values before clamping lie in 0 to {@link #SPAN} - 1. */
  static final int BIAS = 384;

  static final int SPAN = 1024;

  private static final Map<YuvFormat, ColorTables> CACHE = new ConcurrentHashMap<>();

  final int[] luma;
  final int[] redOfV;
  final int[] greenOfU;
  final int[] greenOfV;
  final int[] blueOfU;

  private ColorTables(YuvFormat format) {
    int size = 1 << format.bitDepth();
    int unit = size / 256;
    boolean full = format.range() == YuvFormat.Range.FULL;
    double lumaScale = full ? 255.0 / (size - 1) : 255.0 / 219 / unit;
    double chromaScale = full ? 255.0 / (size - 1) : 255.0 / 224 / unit;
    double kr = format.matrix().red;
    double kb = format.matrix().blue;
    double kg = 1 - kr - kb;
    luma = table(size, full ? 0 : 16 * unit, lumaScale, BIAS + 0.5);
    redOfV = table(size, size / 2, chromaScale * 2 * (1 - kr), 0);
    greenOfU = table(size, size / 2, -chromaScale * 2 * (1 - kb) * kb / kg, 0);
    greenOfV = table(size, size / 2, -chromaScale * 2 * (1 - kr) * kr / kg, 0);
    blueOfU = table(size, size / 2, chromaScale * 2 * (1 - kb), 0);
  }

  static ColorTables of(YuvFormat format) {
    return CACHE.computeIfAbsent(format, ColorTables::new);
  }

  /** Turns a sum of terms into a value from 0 to 255. */
  static int clamp(int sum) {
    return Math.max(0, Math.min(255, (sum >> SHIFT) - BIAS));
  }

  private static int[] table(int size, int zero, double scale, double offset) {
    int[] table = new int[size];
    for (int code = 0; code < size; code++) {
      table[code] = (int) Math.round(((code - zero) * scale + offset) * (1 << SHIFT));
    }
    return table;
  }
}
