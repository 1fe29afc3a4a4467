package org.greenmetadata.media3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import androidx.media3.exoplayer.DefaultLoadControl;
import java.io.IOException;
import java.util.List;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.player.PowerOptimizer;
import org.greenmetadata.streaming.Choice;
import org.greenmetadata.streaming.DevicePower;
import org.greenmetadata.streaming.Segment;
import org.greenmetadata.streaming.StreamSelector;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;

/** Checks the video and the quality level that DASH gets under an energy budget. */
@RunWith(RobolectricTestRunner.class)
public class BudgetTest extends PlayerTestBase {

  private static final DevicePower DEVICE = new DevicePower(DisplayProfile.DEFAULT, 400, 600, 100);

  private void startWith(double joules) {
    Dimmer budgeted = builder().budget(DEVICE, () -> joules).build();
    loadControl =
        new DefaultLoadControl.Builder().setBufferDurationsMs(2000, 2000, 500, 500).build();
    build(budgeted, budgeted.trackSelectionFactory());
    start(item("ladder/a.mpd"));
  }

  private ShownFrame showUpTo(long micros) {
    ShownFrame shown = playFrames(1).get(0);
    while (shown.micros() < micros) {
      shown = playFrames(1).get(0);
    }
    return shown;
  }

  /** Plays the ladder with a short buffer, and compares the last segment with the plan for it. */
  private void assertFollowsThePlan(double joules, String expectedId) throws IOException {
    DashReader reader = DashReader.open(folder.resolve("ladder/a.mpd"));
    StreamSelector selector = new StreamSelector(DEVICE);
    Segment last = reader.segments().get(5);
    Choice choice =
        selector
            .plan(List.of(last), joules, Long.MAX_VALUE)
            .map(plan -> plan.get(0))
            .orElse(selector.choices(last, Long.MAX_VALUE).get(0));
    assertThat(choice.rendition().id()).isEqualTo(expectedId);
    startWith(joules);
    ShownFrame shown = showUpTo(11_500_000);
    assertThat(shown.formatId()).isEqualTo(expectedId);
    PowerOptimizer optimizer = PowerOptimizer.builder().build(reader.timeline());
    optimizer.setLevel(choice.level());
    assertThat(shown.allowedGain())
        .isCloseTo(optimizer.update(shown.micros()).gain(), within(1e-5));
    assertThat(shown.gain()).isLessThanOrEqualTo(shown.allowedGain());
  }

  @Test
  public void aLargeBudgetPicksTheBestVideoAndLevel() throws IOException {
    assertFollowsThePlan(1e6, "0");
  }

  @Test
  public void aBudgetThatIsTooSmallPicksTheCheapestVideo() throws IOException {
    assertFollowsThePlan(0.1, "2");
  }

  @Test
  public void aSlowNetworkLimitsTheVideoDespiteALargeBudget() {
    startWith(1e6);
    assertThat(showUpTo(7_000_000).formatId()).isEqualTo("0");
    bandwidth.bitsPerSecond = 300_000;
    assertThat(showUpTo(11_500_000).formatId()).isEqualTo("1");
  }
}
