package org.greenmetadata.ts.internal.writing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.testing.Timelines;
import org.greenmetadata.ts.internal.packets.GreenSyntax;
import org.junit.jupiter.api.Test;

class SectionPlannerTest {
  private static final long FRAME = 3600;

  @Test
  void onceASectionUsesRestartedTimestampsAllLaterOnesDo() throws IOException {
    Timeline timeline = Timelines.over(Timelines.frames(10, 1, 5), 25, 1);
    SectionPlanner planner = new SectionPlanner(timeline.format(), Duration.ZERO);
    timeline.samples().forEach(planner::add);
    // The first part breaks off after a P-frame. The second starts with an open group, whose
    // B-frames are shown before that P-frame.
    planner.picture(10 * FRAME, 10 * FRAME, 0, 9 * FRAME);
    planner.picture(13 * FRAME, 13 * FRAME, 0, 10 * FRAME);
    planner.picture(14 * FRAME, 4 * FRAME, 50, 11 * FRAME);
    planner.picture(12 * FRAME, 2 * FRAME, 50, 12 * FRAME);
    planner.finish(15 * FRAME);

    List<Long> stamps = new ArrayList<>();
    for (SectionPlanner.Section section : planner.ready) {
      stamps.add(GreenSyntax.decodeSection(section.bytes, Variants.DEFAULT).time() / FRAME);
    }
    assertThat(stamps).containsExactly(10L, 11L, 2L, 3L, 4L);
  }
}
