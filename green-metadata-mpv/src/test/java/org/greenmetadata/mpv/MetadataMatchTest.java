package org.greenmetadata.mpv;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.greenmetadata.client.MetadataClient;
import org.greenmetadata.client.VideoMetadata;
import org.greenmetadata.json.TimelineJson;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.toolkit.GreenFile;
import org.greenmetadata.toolkit.GreenMetadata;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MetadataMatchTest {
  private static final String DARK = "-f lavfi -i color=0x202020:s=64x48:d=4 -c:v mpeg2video ";

  @TempDir Path folder;

  private static VideoMetadata find(Path film) {
    return MetadataClient.builder()
        .json(TimelineJson::read)
        .build()
        .find(film)
        .metadata()
        .orElseThrow();
  }

  private static MpvState playing(double seconds) {
    MpvState mpv = new MpvState();
    mpv.put("duration", seconds);
    return mpv;
  }

  @ParameterizedTest
  @CsvSource({"4,true", "4.5,true", "2,false", "10,false"})
  void aSideFileOfAnotherLengthIsRejected(double seconds, boolean fits) throws IOException {
    Path film = folder.resolve("film.mkv");
    Ffmpeg.run(DARK + "%", film);
    try (GreenFile file = GreenMetadata.DEFAULT.open(film)) {
      file.analyze(folder.resolve("film.mkv.json"));
    }
    assertThat(MetadataMatch.fits(find(film), playing(seconds))).isEqualTo(fits);
  }

  @Test
  void theTimelineEndsBeforeTheTimestampsStepBack() throws IOException {
    Ffmpeg.run(DARK + "%", folder.resolve("1.ts"));
    Ffmpeg.run(DARK + "-output_ts_offset 3.6 %", folder.resolve("2.ts"));
    Files.write(
        folder.resolve("1.ts"),
        Files.readAllBytes(folder.resolve("2.ts")),
        StandardOpenOption.APPEND);
    try (GreenFile file = GreenMetadata.DEFAULT.open(folder.resolve("1.ts"))) {
      file.mux(folder.resolve("film.ts"));
    }
    VideoMetadata found = find(folder.resolve("film.ts"));
    assertThat(MetadataMatch.fits(found, playing(7.6))).isTrue();
    assertThat(found.timeline().endTime() - found.timeline().startTime()).isEqualTo(3 * 90_000);
  }
}
