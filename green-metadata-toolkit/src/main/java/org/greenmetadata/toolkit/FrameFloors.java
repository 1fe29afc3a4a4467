package org.greenmetadata.toolkit;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.LongList;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.schedule.BacklightSchedule;
import org.greenmetadata.schedule.Scheduler;
import org.greenmetadata.toolkit.result.Scheduled;

/**
 * The input of the backlight scheduler: each frame's time, and its floor, which is the lowest
 * backlight (0 to 1) that the frame may have.
 */
final class FrameFloors {
  private final long[] micros;
  private final double[] floors;

  private FrameFloors(long[] micros, double[] floors) {
    this.micros = micros;
    this.floors = floors;
  }

  /** Reads the floors from a text file, and spaces the frames evenly. */
  static FrameFloors read(Path file, double framesPerSecond) throws IOException {
    Checks.real("the frame rate", framesPerSecond, 0.001, 1e6);
    double[] floors = FloorsFile.read(new ByteArrayInputStream(Text.readBytes(file)));
    return new FrameFloors(
        LongStream.range(0, floors.length)
            .map(frame -> Math.round(frame * 1e6 / framesPerSecond))
            .toArray(),
        floors);
  }

  /**
   * Decodes a video for its floors. A frame that the measure skips takes the floor before it, and a
   * frame that cannot be measured needs the full backlight.
   */
  static FrameFloors measure(VideoSource source, FloorMeasure measure, DisplayProfile display)
      throws FileException {
    return source.decodeAll(
        reader -> {
          LongList micros = new LongList();
          LongList clipLevels = new LongList();
          reader.<Integer>measure(
              () ->
                  (index, picture) ->
                      index % measure.frameStep() == 0 ? measure.floors(picture)[0] : -1,
              VideoReader.Results.substituting(
                  255,
                  (time, clipLevel) -> {
                    micros.add(Ticks.toMicros(time, reader.timescale()));
                    clipLevels.add(
                        clipLevel >= 0 ? clipLevel : clipLevels.get(clipLevels.size() - 1));
                  }));
          return new FrameFloors(
              micros.toArray(),
              Arrays.stream(clipLevels.toArray())
                  .mapToDouble(clipLevel -> display.backlightFor((double) clipLevel))
                  .toArray());
        });
  }

  /**
   * Computes the schedule, and writes it as a backlight file.
   *
   * @param compensated whether a player must brighten the pixels to make up for the dimming
   */
  Scheduled schedule(Function<long[], Scheduler> scheduler, boolean compensated, OutputFile target)
      throws FileException {
    BacklightSchedule schedule =
        BacklightSchedule.of(micros, scheduler.apply(micros.clone()).schedule(floors), compensated);
    target.writeText(schedule::write);
    return new Scheduled(schedule, floors.length);
  }
}
