package org.greenmetadata.ffmpeg;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.greenmetadata.ffmpeg.StreamInfos.BROADCAST;
import static org.greenmetadata.ffmpeg.StreamInfos.FILE;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Timestamps are written in milliseconds, with "-" for a picture that has none. In the resulting
 * times, "!" marks a picture that players may time differently.
 */
class FrameClockTest {
  private final List<DecodedPicture> output = new ArrayList<>();

  private static DecodedPicture picture(String stamp, long statedDuration) {
    DecodedPicture picture = new DecodedPicture(null);
    picture.stamp = stamp.equals("-") ? DecodedPicture.NO_STAMP : Long.parseLong(stamp);
    picture.statedDuration = statedDuration;
    return picture;
  }

  private FrameClock run(VideoStreamInfo info, long statedDuration, String stamps) {
    FrameClock clock = new FrameClock(info, output::add);
    for (String stamp : stamps.split(" ", -1)) {
      clock.add(picture(stamp, statedDuration));
    }
    clock.flush();
    return clock;
  }

  private String times() {
    return output.stream().map(p -> p.time + (p.mistimed ? "!" : "")).collect(joining(" "));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "uneven timestamps are kept,          1000 1040 1100 1130, 1000 1040 1100 1130",
    "negative timestamps are kept,        -80 -40 0,           -80 -40 0",
    "a pause is kept,                     0 40 9000 9040,      0 40 9000 9040",
    "a repeated timestamp is kept,        0 120 120 160,       0 120 120 160",
    "missing ones follow the durations,   500 - - 620,         500 540 580 620",
    "leading ones count back,             - - 1000 1040,       920 960 1000 1040",
    "trailing ones count on,              0 40 - -,            0 40 80 120",
    "without any the video starts at 0,   - - -,               0 40 80",
    "a tick for each picture is rounding, 0 - - 123,           0 40 80 123",
    "a larger difference is shared,       500 - - 632,         500 544 588 632",
    "half a frame off is still certain,   0 - 100,             0 50 100",
    "more than half a frame is a guess,   0 - 102 142,         0 51! 102! 142",
    "too little time is a guess too,      0 - - 60 100,        0 20! 40! 60! 100",
    "a step back holds the time,          0 40 80 10 160,      0 40 80 80! 160",
    "of two swapped the second is held,   0 40 120 80 160,     0 40 120 120! 160",
    "the first timestamp is believed,     9000 80 120,         9000 9000! 9000!"
  })
  void timesPicturesOf40Milliseconds(String rule, String stamps, String expected) {
    FrameClock clock = run(BROADCAST, 40, stamps);
    assertThat(times()).isEqualTo(expected);
    assertThat(clock.damagedStamps()).isZero();
  }

  @Test
  void aTimestampFarAheadIsReplacedAndCounted() {
    FrameClock clock = run(FILE, 40, "0 40 9000 120 160");
    assertThat(times()).isEqualTo("0 40 80 120 160");
    assertThat(clock.damagedStamps()).isEqualTo(1);
    assertThat(output.get(2).stamp).isEqualTo(DecodedPicture.NO_STAMP);
  }

  @Test
  void discardedPicturesAreFreedAndNeverComeOut() {
    FrameClock clock = new FrameClock(FILE, output::add);
    DecodedPicture waiting = new DecodedPicture(av_frame_alloc());
    clock.add(waiting);
    clock.discard();
    clock.flush();
    assertThat(waiting.frame.isNull()).isTrue();
    assertThat(output).isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "the container's rate is used,              20, - - -,             0 20 40",
    "without a rate 25 Hz is assumed,           0,  - - -,             0 40 80",
    "an assumed rate casts no doubt,            0,  0 - - 300,         0 100 200 300",
    "the container's rate does,                 40, 0 - - 300,         0 100! 200! 300!",
    "and so does a rate seen in the timestamps, 0,  0 40 - - 340,      0 40 140! 240! 340!",
    "the rate seen fills in missing timestamps, 0,  100 - 300 - -,     100 200 300 400 500"
  })
  void timesPicturesThatStateNoDuration(
      String rule, long frameDuration, String stamps, String expected) {
    run(StreamInfos.of(frameDuration, Long.MAX_VALUE, true), 0, stamps);
    assertThat(times()).isEqualTo(expected);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a file's stated duration is believed,   false, 100, 0 40 80,         100",
    "so is a broadcast's until checked,      true,  100, 0,               100",
    "a repeated field is plausible,          true,  60,  0 40 80,         60",
    "a frame between two of those is too,    true,  40,  0 60 120,        40",
    "a field rate given as frame rate is not, true, 20,  0 40 80,         40",
    "nor is half the frame rate,             true,  80,  0 40 80,         40",
    "one long wait is a gap,                 false, 0,   0 40 80 5000,    40",
    "two long waits are a new rate,          false, 0,   0 40 80 180 280, 100",
    "a repeated timestamp sets no rate,      false, 0,   0 30 60 60,      30"
  })
  void findsTheLastPicturesDuration(
      String rule, boolean broadcast, long stated, String stamps, long expected) {
    run(broadcast ? BROADCAST : FILE, stated, stamps);
    assertThat(output.get(output.size() - 1).duration).isEqualTo(expected);
  }

  @Test
  void keepsTheDecodersDoubtAboutATime() {
    FrameClock clock = new FrameClock(FILE, output::add);
    DecodedPicture retimed = picture("0", 40);
    retimed.mistimed = true;
    clock.add(retimed);
    clock.flush();
    assertThat(times()).isEqualTo("0!");
  }

  @Test
  void waitsForTheNextTimestampOnlyAsLongAsATransportStreamMayOmitIt() {
    FrameClock clock = new FrameClock(BROADCAST, output::add);
    clock.add(picture("0", 11));
    // 0.7 s at 90 Hz.
    for (int i = 0; i < 63; i++) {
      clock.add(picture("-", 11));
    }
    assertThat(output).hasSize(1);
    clock.add(picture("-", 11));
    assertThat(output).hasSize(65);
    clock.add(picture("-", 11));
    assertThat(output).hasSize(66);
  }

  @Test
  void whateverTheTimestampsEveryPictureComesOutInOrderAndTimeNeverFalls() {
    Random random = new Random(1);
    for (int run = 0; run < 200; run++) {
      output.clear();
      FrameClock clock = new FrameClock(run % 2 == 0 ? FILE : BROADCAST, output::add);
      List<DecodedPicture> input = new ArrayList<>();
      for (int i = 0; i < 30; i++) {
        String[] stamps = {"-", "" + 40 * i, "" + 40 * i, "" + random.nextInt(-500, 2000)};
        input.add(picture(stamps[random.nextInt(4)], 40L * random.nextInt(2)));
      }
      input.forEach(clock::add);
      clock.flush();
      assertThat(output).isEqualTo(input).allMatch(picture -> picture.duration > 0);
      assertThat(output.stream().map(picture -> picture.time).toList()).isSorted();
    }
  }
}
