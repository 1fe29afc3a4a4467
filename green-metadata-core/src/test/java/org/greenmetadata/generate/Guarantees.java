package org.greenmetadata.generate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.greenmetadata.Clips.Frame;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.picture.Histogram;

/**
 * Asserts the guarantees of generated metadata (quality, no flicker, honest PSNR, contrast window
 * and timing) from their definitions, independently of {@link MetadataVerifier}.
 */
final class Guarantees {
  private Guarantees() {}

  /** Returns the clip levels, then the lower and the upper bound. */
  static int[] curves(MetadataSet set) {
    int n = set.levelCount();
    int[] values = new int[n + 3];
    Arrays.setAll(values, i -> set.clipLevel(Math.min(i, n)));
    values[n + 1] = set.window().map(ContrastWindow::lower).orElse(0);
    values[n + 2] = set.window().map(ContrastWindow::upper).orElse(values[n]);
    return values;
  }

  static void check(Timeline timeline, List<Frame> clip, boolean quality) {
    Map<Sample, List<Histogram>> covered = new LinkedHashMap<>();
    clip.forEach(
        frame ->
            covered
                .computeIfAbsent(
                    timeline.sampleAt(frame.time()).orElseThrow(), s -> new ArrayList<>())
                .add(frame.histogram()));
    Set<Long> times = clip.stream().map(Frame::time).collect(Collectors.toSet());
    assertThat(timeline.samples()).allMatch(sample -> times.contains(sample.time()));
    for (int variant = 0; variant < timeline.format().variants().size(); variant++) {
      for (Map.Entry<Sample, List<Histogram>> entry : covered.entrySet()) {
        checkSet(
            entry.getKey().sets().get(variant),
            entry.getValue(),
            quality ? timeline.format().targets() : List.of());
      }
      checkSteps(timeline, variant);
    }
  }

  private static void checkSet(MetadataSet set, List<Histogram> frames, List<Integer> targets) {
    int n = set.levelCount();
    int[] values = curves(set);
    boolean holds = values[n + 2] - values[n + 1] >= values[n];
    for (int level = 1; level <= n; level++) {
      holds &= values[level] <= values[level - 1];
      holds &=
          set.psnr(level)
              == Math.round(Math.min(255, PaperAlgorithms.expression8(frames, values[level])));
    }
    for (int level = 1; level <= targets.size(); level++) {
      for (Histogram frame : frames) {
        holds &=
            frame.max() <= values[0] && frame.psnr(values[level]) >= targets.get(level - 1) - 1e-9;
      }
    }
    assertThat(holds).as("%s", set).isTrue();
  }

  private static void checkSteps(Timeline timeline, int variant) {
    DisplayLimits limits = timeline.format().variants().get(variant);
    int[] before = curves(timeline.samples().get(0).sets().get(variant));
    long[] changed = new long[before.length];
    Arrays.fill(changed, timeline.startTime());
    for (Sample sample : timeline.samples()) {
      int[] now = curves(sample.sets().get(variant));
      for (int i = 0; i < now.length; i++) {
        int step = Math.abs(now[i] - before[i]);
        if (step > 0) {
          boolean small =
              step * 2048 <= limits.variation() * before[i] || (step == 1 && i >= now.length - 2);
          boolean held =
              (sample.time() - changed[i]) * 1000
                  >= limits.intervalMillis() * timeline.format().timescale();
          assertThat(small && held).as("curve %d of %s at %s", i, limits, sample).isTrue();
          changed[i] = sample.time();
        }
      }
      before = now;
    }
  }
}
