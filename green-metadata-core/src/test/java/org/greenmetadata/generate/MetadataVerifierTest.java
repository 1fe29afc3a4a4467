package org.greenmetadata.generate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.UnaryOperator;
import org.greenmetadata.Clips;
import org.greenmetadata.Clips.Frame;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.generate.Violation.Rule;
import org.junit.jupiter.api.Test;

class MetadataVerifierTest {
  private final List<Frame> clip =
      Clips.at25Hz(300, i -> i < 200 ? Clips.bell(40, 9, 60) : Clips.bell(200, 20, 250));
  private final Timeline good = Clips.generate(GeneratorSettings.DEFAULT, clip);

  static List<Violation> verify(Timeline timeline, List<Frame> clip) {
    MetadataVerifier verifier = new MetadataVerifier(timeline, Clips.TIMESCALE);
    clip.forEach(frame -> verifier.add(frame.time(), frame.histogram()));
    return verifier.finish();
  }

  private List<Violation> verifyChanged(UnaryOperator<Sample> change) {
    return verify(
        Timeline.of(good.format(), good.samples().stream().map(change).toList(), good.endTime()),
        clip);
  }

  private List<Violation> verifyLastSet(UnaryOperator<MetadataSet> change) {
    Sample last = good.samples().get(good.samples().size() - 1);
    return verifyChanged(
        s -> s.equals(last) ? new Sample(s.time(), List.of(change.apply(s.sets().get(0)))) : s);
  }

  @Test
  void metadataThatIsOneFrameLateViolatesTheQualityRuleAtACut() {
    assertThat(verifyChanged(s -> s.time() == 0 ? s : s.withTime(s.time() + 4800)))
        .anyMatch(v -> v.rule() == Rule.QUALITY && v.time() == 200 * 4800);
  }

  @Test
  void aLateStartAndAStartBetweenFramesViolateTheTimeRule() {
    assertThat(verifyChanged(s -> s.withTime(s.time() + 4800)).get(0))
        .isEqualTo(new Violation(Rule.TIME, 0, "a frame has no sample"));
    assertThat(verifyChanged(s -> s.time() == 0 ? s : s.withTime(s.time() - 100)))
        .extracting(Violation::rule)
        .containsExactly(Rule.TIME);
  }

  @Test
  void aJumpViolatesTheFlickerRule() {
    assertThat(
            verifyLastSet(
                set -> MetadataSet.of(255, set.points()).withWindow(set.window().orElseThrow())))
        .extracting(Violation::rule)
        .containsExactly(Rule.FLICKER);
  }

  @Test
  void anOverstatedPsnrViolatesTheHonestPsnrRule() {
    assertThat(
            verifyLastSet(
                set ->
                    MetadataSet.of(
                            set.clipLevel(0),
                            set.points().stream()
                                .map(p -> new OperatingPoint(p.clipLevel(), p.psnr() + 2))
                                .toList())
                        .withWindow(set.window().orElseThrow())))
        .extracting(Violation::rule)
        .containsOnly(Rule.HONEST_PSNR);
  }

  @Test
  void aNarrowWindowViolatesTheContrastRule() {
    assertThat(verifyLastSet(set -> set.withWindow(new ContrastWindow(100, 110))))
        .extracting(Violation::rule)
        .containsOnly(Rule.CONTRAST);
  }

  @Test
  void changesFasterThanTheIntervalViolateTheFlickerRule() {
    MetadataFormat slow =
        new MetadataFormat(
            Clips.TIMESCALE, Variants.of(new DisplayLimits(41, 31)), good.format().targets());
    assertThat(verify(Timeline.of(slow, good.samples(), good.endTime()), clip))
        .anyMatch(v -> v.rule() == Rule.FLICKER && v.detail().contains("after 40.0 ms"));
  }
}
