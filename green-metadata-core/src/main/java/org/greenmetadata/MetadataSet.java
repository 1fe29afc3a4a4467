package org.greenmetadata;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.greenmetadata.internal.Checks;
import org.jspecify.annotations.Nullable;

/**
 * The dimming choices of one {@link Sample} for one kind of display: a clip level and a PSNR for
 * each quality level, and an optional {@link ContrastWindow} of pixel values to stretch from black
 * to white. Immutable.
 *
 * <p>A clip level is the highest 8-bit pixel value that the dimmed backlight can still show. Level
 * 0 is lossless; levels 1 to N clip more and more, and so allow a lower backlight.
 */
public final class MetadataSet {
  /** The most quality levels that a set can hold, beside level 0. */
  public static final int MAX_LEVELS = 15;

  // Clip level and PSNR of each level. Bytes, because a film has several 100,000 sets.
  private final byte[] levels;
  private final byte lower;
  private final byte upper;

  private MetadataSet(byte[] levels, int lower, int upper) {
    this.levels = levels;
    this.lower = (byte) lower;
    this.upper = (byte) upper;
  }

  /**
   * Returns a set without a contrast window.
   *
   * @param losslessClipLevel the clip level of level 0, 0 to 255
   * @param points levels 1 to N, where N is 1 to 15
   * @return a set of N + 1 levels
   * @throws IllegalArgumentException if the clip level or N is out of range
   */
  public static MetadataSet of(int losslessClipLevel, List<OperatingPoint> points) {
    Checks.range("clip level", losslessClipLevel, 0, 255);
    Checks.range("the number of levels", points.size(), 1, MAX_LEVELS);
    byte[] levels = new byte[2 + 2 * points.size()];
    levels[0] = (byte) losslessClipLevel;
    levels[1] = (byte) OperatingPoint.LOSSLESS;
    for (int i = 0; i < points.size(); i++) {
      levels[2 * i + 2] = (byte) points.get(i).clipLevel();
      levels[2 * i + 3] = (byte) points.get(i).psnr();
    }
    return new MetadataSet(levels, 0, 0);
  }

  /**
   * Returns a set that leaves the backlight full.
   *
   * @param levelCount N, 1 to 15
   * @return a set whose levels 0 to N all have the clip level 255, without a window
   * @throws IllegalArgumentException if N is out of range
   */
  public static MetadataSet undimmed(int levelCount) {
    return of(
        255, Collections.nCopies(levelCount, new OperatingPoint(255, OperatingPoint.LOSSLESS)));
  }

  /**
   * Returns this set with a contrast window.
   *
   * @param window the window for the last quality level, which dims furthest; it replaces any
   *     earlier one
   * @return a copy with the same levels
   */
  public MetadataSet withWindow(ContrastWindow window) {
    return new MetadataSet(levels, window.lower(), window.upper());
  }

  /** {@return N, the number of quality levels beside level 0} */
  public int levelCount() {
    return levels.length / 2 - 1;
  }

  /**
   * Returns a quality level's clip level.
   *
   * @param level 0 to N
   * @return the 8-bit value above which pixels clip, 0 to 255
   * @throws IllegalArgumentException if the level is out of range
   */
  public int clipLevel(int level) {
    return levels[2 * Checks.range("level", level, 0, levelCount())] & 0xFF;
  }

  /**
   * Returns a quality level's PSNR over the sample's frames.
   *
   * @param level 0 to N
   * @return 0 to 255 dB; always {@link OperatingPoint#LOSSLESS} for level 0
   * @throws IllegalArgumentException if the level is out of range
   */
  public int psnr(int level) {
    return levels[2 * Checks.range("level", level, 0, levelCount()) + 1] & 0xFF;
  }

  /** {@return the clip levels and PSNRs of levels 1 to N} */
  public List<OperatingPoint> points() {
    List<OperatingPoint> points = new ArrayList<>();
    for (int level = 1; level <= levelCount(); level++) {
      points.add(new OperatingPoint(clipLevel(level), psnr(level)));
    }
    return List.copyOf(points);
  }

  /**
   * {@return the contrast window for the last quality level, which dims furthest, if there is one}
   */
  public Optional<ContrastWindow> window() {
    return lower == 0
        ? Optional.empty()
        : Optional.of(new ContrastWindow(lower & 0xFF, upper & 0xFF));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MetadataSet set
        && lower == set.lower
        && upper == set.upper
        && Arrays.equals(levels, set.levels);
  }

  @Override
  public int hashCode() {
    return Objects.hash(lower, upper, Arrays.hashCode(levels));
  }

  @Override
  public String toString() {
    return "MetadataSet["
        + clipLevel(0)
        + ", "
        + points()
        + window().map(w -> ", " + w).orElse("")
        + "]";
  }
}
