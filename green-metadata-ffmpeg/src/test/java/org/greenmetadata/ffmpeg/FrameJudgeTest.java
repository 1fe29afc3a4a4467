package org.greenmetadata.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.greenmetadata.ffmpeg.StreamInfos.BROADCAST;
import static org.greenmetadata.ffmpeg.StreamInfos.FILE;

import java.util.List;
import java.util.OptionalLong;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A video is written as its pictures in presentation order, 40 ms apart: I, P or B, then "d" for
 * damaged, "m" for mistimed, "s" for a switch of codec, or the reach of a decoder error. "_" is a
 * picture that the container lists but the decoder did not give, and "." is a time without any.
 *
 * <p>A verdict has a character for each decoded picture: "+" if it may be dimmed, else "-".
 */
class FrameJudgeTest {
  private static final long FRAME = 40;

  private final TreeSet<Long> listed = new TreeSet<>();
  private final StringBuilder verdicts = new StringBuilder();
  private FrameJudge judge;

  private void start(VideoStreamInfo info) {
    judge =
        new FrameJudge(
            info,
            (after, before) -> listed.stream().anyMatch(time -> time > after && time < before));
  }

  /** Judges the pictures, and returns when the last one ends. */
  private long add(VideoStreamInfo info, String video) {
    start(info);
    long time = 0;
    for (String word : video.split(" ", -1)) {
      if (!word.equals(".")) {
        listed.add(time);
      }
      if (Character.isLetter(word.charAt(0))) {
        judge.add(picture(word, time));
        takeVerdicts();
      }
      time += FRAME;
    }
    return time;
  }

  private static DecodedPicture picture(String word, long time) {
    DecodedPicture picture = new DecodedPicture(null);
    picture.stamp = time;
    picture.time = time;
    picture.duration = FRAME;
    picture.intra = word.startsWith("I");
    picture.reordered = word.startsWith("B");
    picture.damaged = word.contains("d");
    picture.mistimed = word.contains("m");
    picture.afterStreamChange = word.contains("s");
    picture.picturesNearError = Integer.parseInt("0" + word.replaceAll("\\D", ""));
    return picture;
  }

  /** Reads each verdict as soon as it is given, so that a later change does not count. */
  private void takeVerdicts() {
    while (judge.hasSettled()) {
      verdicts.append(judge.poll().trusted ? '+' : '-');
    }
  }

  private String verdictOn(VideoStreamInfo info, String video) {
    long end = add(info, video);
    judge.finish(false, OptionalLong.of(end));
    takeVerdicts();
    return verdicts.toString();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a whole video is trusted,                    I B B P B B I P,         ++++++++,    0",
    "so is one with a pause,                      I P . . P P,             ++++,        0",
    "damage lasts until the next intra picture,   I P P Pd P P I P,        ++----++,    1",
    "a damaged intra picture repairs nothing,     I P Pd P Id P I,         +-----+,     2",
    "the first picture can be damaged,            Id P I,                  --+,         1",
    "damage reaches back to earlier B-frames,     I B B P B B Pd B B I P,  ++++-----++, 1",
    "a group waits for the picture after it,      I B B P Bd B I,          +-----+,     1",
    "a lost picture spoils those predicted later, I P _ P P I P,           +---++,      1",
    "both sides of a loss stay undimmed,          I P _ _ I P,             +--+,        1",
    "a lost P-frame spoils its B-frames,          I P B B _ I P,           ++---+,      1",
    "a doubtful time does not spread,             I P Pm P P,              +--++,       0",
    "nor does a switch of codec,                  I P Is P,                +--+,        0",
    "an error spreads like damage,                I P P1 P I,              +---+,       0",
    "an error covers the reordered pictures,      I I I3 I I I,            +----+,      0",
    "a loss with an error is the decoder's count, I P _ P1 I,              +--+,        0",
    "errors before the first picture are normal,  I2 P P,                  +++,         0"
  })
  void judges(String rule, String video, String expected, long damaged) {
    assertThat(verdictOn(FILE, video)).isEqualTo(expected);
    assertThat(judge.damaged()).isEqualTo(damaged);
  }

  @Test
  void aListedSecondFieldOrARoundedTimeIsNoLostPicture() {
    listed.add(FRAME + FRAME / 2);
    listed.add(3 * FRAME - 1);
    assertThat(verdictOn(FILE, "I P P P P")).isEqualTo("+++++");
  }

  @Test
  void trustEndsOnePictureBeforePlayersDisagreeOnTimes() {
    assertThat(verdictOn(StreamInfos.of(0, 4 * FRAME, false), "I P P P I _ I P"))
        .isEqualTo("+++----");
    assertThat(judge.damaged()).as("pictures that an edit list skips are not damage").isZero();
  }

  @Test
  void inABroadcastDoubtReachesBackAQuarterOfASecond() {
    // The last good picture is at 360 ms, so a step back could overlap those after 110 ms.
    assertThat(verdictOn(BROADCAST, "I P P P P P P P P P Pm P")).isEqualTo("+++--------+");
  }

  @ParameterizedTest
  @CsvSource({
    "I P P,     false, +++,  false",
    "I P P,     true,  ++-,  false",
    "I P P _,   false, ++-,  true",
    "I P B B _, false, ++--, true",
    "_ _,       false, '',   false"
  })
  void theLastPicturesAreUndimmedIfTheVideoEndsEarly(
      String video, boolean brokeOff, String expected, boolean missing) {
    long end = add(FILE, video);
    assertThat(judge.finish(brokeOff, OptionalLong.of(end))).isEqualTo(missing);
    takeVerdicts();
    assertThat(verdicts).hasToString(expected);
  }

  @Test
  void withoutAListedEndNothingIsMissing() {
    add(FILE, "I P _");
    assertThat(judge.finish(false, OptionalLong.empty())).isFalse();
    takeVerdicts();
    assertThat(verdicts).hasToString("++");
  }

  @Test
  void discardedPicturesAreFreedAndNeverComeOut() {
    start(FILE);
    List<DecodedPicture> pictures =
        List.of(new DecodedPicture(av_frame_alloc()), new DecodedPicture(av_frame_alloc()));
    pictures.forEach(judge::add);
    assertThat(judge.hasSettled()).as("the first is settled, and the second waits").isTrue();
    judge.discard();
    judge.finish(false, OptionalLong.empty());
    assertThat(pictures).allMatch(picture -> picture.frame.isNull());
    assertThat(judge.poll()).isNull();
  }

  @Test
  void anEndlessRunOfBFramesHoldsBackOnly48() {
    add(FILE, "I" + " B".repeat(99));
    assertThat(verdicts).hasSize(100 - 48);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "three in the past are a restart,        false, 9999, 500 540 0 40 80 580,    true",
    "two are damage,                         false, 9999, 500 540 0 40 580,       false",
    "so are three that are not in a row,     false, 9999, 500 540 0 40 580 120,   false",
    "repeated timestamps are not in the past, false, 9999, 500 500 500 500,       false",
    "nor are missing ones,                   false, 9999, 500 - - - -,            false",
    "a broadcast's clock handles restarts,   true,  9999, 500 540 0 40 80,        false",
    "a restart in the undimmed part is safe, false, 100,  500 540 100 140 180,    false"
  })
  void noticesTimestampsThatRestart(
      String rule, boolean broadcast, long ambiguousFrom, String stamps, boolean expected) {
    start(StreamInfos.of(0, ambiguousFrom, broadcast));
    long time = 0;
    for (String word : stamps.split(" ", -1)) {
      long stamp = word.equals("-") ? DecodedPicture.NO_STAMP : Long.parseLong(word);
      time = Math.max(time, stamp);
      DecodedPicture picture = picture("I", time);
      picture.stamp = stamp;
      judge.add(picture);
    }
    assertThat(judge.timesRestarted()).isEqualTo(expected);
  }
}
