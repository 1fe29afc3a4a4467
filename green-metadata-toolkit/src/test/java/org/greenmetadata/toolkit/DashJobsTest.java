package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.ffmpeg.DecodeOptions;
import org.greenmetadata.ffmpeg.VideoReader;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.picture.Histogram;
import org.greenmetadata.picture.HistogramCounter;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.toolkit.result.Summary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DashJobsTest {
  private static final String DARK = "-f lavfi -i color=0x202020:s=64x48:d=2 ";

  @TempDir Path folder;

  /** Packages two videos, changes the manifest, and returns what the display track describes. */
  private String described(String inputs, String filters, String from, String to)
      throws IOException {
    Path in = folder.resolve("in.mpd");
    Ffmpeg.run(
        inputs + "-map 0 -map 1 " + filters + " -c:v libopenh264 -seg_duration 1 -f dash %", in);
    Files.writeString(in, Files.readString(in).replaceFirst(from, to));
    GreenMetadata.DEFAULT.addToDash(in, folder.resolve("out.mpd"));
    return Files.readString(folder.resolve("out.mpd"))
        .replaceAll("(?s).*associationId=\"([^\"]*)\"[^>]*codecs=\"dfce\".*", "$1");
  }

  private MetadataSet firstSet() throws IOException {
    return DashReader.open(folder.resolve("out.mpd")).timeline().samples().get(0).sets().get(0);
  }

  @Test
  void anHdrVideoStaysOutOfTheDisplayTrack() throws IOException {
    assertThat(
            described(
                DARK + DARK,
                "-filter:v:0 setparams=color_trc=arib-std-b67:color_primaries=bt2020:colorspace=bt2020nc",
                "^",
                ""))
        .isEqualTo("1");
    assertThat(firstSet().clipLevel(0)).isEqualTo(67);
  }

  @Test
  void aPresentationWithOnlyHdrIsUndimmed() throws IOException {
    described(
        DARK + DARK,
        "-vf setparams=color_trc=smpte2084:color_primaries=bt2020:colorspace=bt2020nc",
        "^",
        "");
    assertThat(firstSet()).isEqualTo(MetadataSet.undimmed(5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<EssentialProperty schemeIdUri='http://dashif.org/guidelines/thumbnail_tile' value='2x2'/>",
        "<SupplementalProperty schemeIdUri='urn:mpeg:mpegB:cicp:TransferCharacteristics' value='16'/>"
      })
  void whatTheManifestMarksAsThumbnailsOrHdrStaysOut(String property) throws IOException {
    assertThat(
            described(
                DARK + "-f lavfi -i color=white:s=64x48:d=2 ",
                "-g 25",
                "<Representation id=\"1\"[^>]*>",
                "$0" + property))
        .isEqualTo("0");
    assertThat(firstSet().clipLevel(0)).isEqualTo(67);
  }

  @Test
  void theSummaryHasTheWorstFrameOfAnyVideo() throws IOException {
    String spot =
        "-f lavfi -i color=s=64x48:d=2,geq=lum=if(lt(X+Y\\,3)\\,PEAK+20*T\\,40+X):cb=128:cr=128 ";
    Ffmpeg.run(
        spot.replace("PEAK", "150")
            + spot.replace("PEAK", "190")
            + "-map 0 -map 1 -c:v libopenh264 -single_file 1 -f dash %",
        folder.resolve("in.mpd"));
    Summary summary =
        GreenMetadata.DEFAULT
            .addToDash(folder.resolve("in.mpd"), folder.resolve("out.mpd"))
            .summary();
    DoubleSummaryStatistics psnrs = new DoubleSummaryStatistics();
    DoubleSummaryStatistics highlights = new DoubleSummaryStatistics();
    for (String video : List.of("in-stream0.mp4", "in-stream1.mp4")) {
      try (VideoReader reader = VideoReader.open(folder.resolve(video), DecodeOptions.DEFAULT)) {
        reader.<Histogram>measure(
            () -> (index, picture) -> new HistogramCounter().count(picture),
            (time, frame) -> {
              int clipLevel =
                  summary
                      .timeline()
                      .sampleAtMicros(time * 1_000_000 / reader.timescale())
                      .orElseThrow()
                      .sets()
                      .get(0)
                      .clipLevel(3);
              psnrs.accept(frame.psnr(clipLevel));
              highlights.accept(frame.highlightShare(clipLevel));
            });
      }
    }
    Summary.Level level = summary.levels(DisplayProfile.DEFAULT, 0).get(3);
    assertThat(level.worstPsnr()).isEqualTo(psnrs.getMin()).isBetween(30.0, 32.0);
    assertThat(level.worstHighlights()).hasValue(highlights.getMin());
    assertThat(highlights.getMin()).isLessThan(0.5);
  }
}
