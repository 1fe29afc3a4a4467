package org.greenmetadata.floor;

import java.util.Arrays;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.picture.Picture;

/**
 * Finds a frame's <em>floors</em>, the lowest acceptable clip levels, from a grid of luma
 * histograms (Ruggiero et al., DBS4video). A block is saturated when more than a percentage of its
 * pixels clip, and no two-by-two group of blocks may have more than two saturated. So scattered
 * highlights may clip where one bright patch may not. Immutable.
 */
public final class GridMeasure implements FloorMeasure {
  private final double[] percents;
  private final int columns;
  private final int rows;
  private final int downsampling;
  private final int frameStep;

  private GridMeasure(double[] percents, int columns, int rows, int downsampling, int frameStep) {
    this.percents = Thresholds.copyOf("a percentage", percents, 100);
    this.columns = Checks.range("columns", columns, 1, 64);
    this.rows = Checks.range("rows", rows, 1, 64);
    this.downsampling = Checks.range("downsampling", downsampling, 1, 64);
    this.frameStep = Checks.range("frame step", frameStep, 1, 1000);
  }

  /**
   * Returns a grid of 6 x 6 blocks over every second pixel and row of every frame.
   *
   * @param clippedPercents 1 to 256 thresholds: the percentage of a block's pixels that may clip, 0
   *     to 100
   * @return a measure with a floor for each threshold
   * @throws IllegalArgumentException if a threshold or their number is out of range
   */
  public static GridMeasure of(double... clippedPercents) {
    return new GridMeasure(clippedPercents, 6, 6, 2, 1);
  }

  /**
   * Sets the size of the grid. With one row or column, no block may saturate.
   *
   * @param columns blocks across, 1 to 64
   * @param rows blocks down, 1 to 64
   * @return a copy with this grid
   * @throws IllegalArgumentException if a value is out of range
   */
  public GridMeasure withBlocks(int columns, int rows) {
    return new GridMeasure(percents, columns, rows, downsampling, frameStep);
  }

  /**
   * Looks at every {@code step}-th pixel of every {@code step}-th row.
   *
   * @param step 1 to 64
   * @return a copy with this step
   * @throws IllegalArgumentException if the step is out of range
   */
  public GridMeasure withDownsampling(int step) {
    return new GridMeasure(percents, columns, rows, step, frameStep);
  }

  /**
   * Looks at every {@code step}-th frame.
   *
   * @param step 1 to 1000
   * @return a copy with this step
   * @throws IllegalArgumentException if the step is out of range
   */
  public GridMeasure withFrameStep(int step) {
    return new GridMeasure(percents, columns, rows, downsampling, step);
  }

  @Override
  public int[] floors(Picture picture) {
    int width = (picture.width() - 1) / downsampling + 1;
    int height = (picture.height() - 1) / downsampling + 1;
    int across = Math.min(columns, width);
    int down = Math.min(rows, height);
    int[][] histograms = new int[across * down][256];
    int[] luma = new int[picture.width()];
    for (int y = 0; y < height; y++) {
      picture.readLuma(y * downsampling, luma);
      for (int column = 0; column < across; column++) {
        int[] histogram = histograms[y * down / height * across + column];
        for (int x = column * width / across, end = (column + 1) * width / across; x < end; x++) {
          histogram[luma[x * downsampling]]++;
        }
      }
    }
    return Arrays.stream(percents)
        .mapToInt(percent -> floor(histograms, across, percent))
        .toArray();
  }

  @Override
  public int levelCount() {
    return percents.length;
  }

  @Override
  public int frameStep() {
    return frameStep;
  }

  private static int floor(int[][] histograms, int across, double percent) {
    int[] blocks =
        Arrays.stream(histograms).mapToInt(block -> percentile(block, percent)).toArray();
    if (across == 1 || across == blocks.length) {
      return Arrays.stream(blocks).max().orElse(0);
    }
    int floor = 0;
    for (int at = 0; at + across < blocks.length; at++) {
      if ((at + 1) % across != 0) {
        int[] group = {blocks[at], blocks[at + 1], blocks[at + across], blocks[at + across + 1]};
        Arrays.sort(group);
        // At the second lowest of the four floors, only the two brighter blocks saturate.
        floor = Math.max(floor, group[1]);
      }
    }
    return floor;
  }

  /** Returns the lowest clip level at which at most this percentage of a block's pixels clip. */
  private static int percentile(int[] histogram, double percent) {
    double allowed = Arrays.stream(histogram).sum() * percent / 100;
    int floor = 255;
    for (long clipped = histogram[255];
        floor > 0 && clipped <= allowed;
        clipped += histogram[floor]) {
      floor--;
    }
    return floor;
  }
}
