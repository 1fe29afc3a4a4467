package org.greenmetadata.toolkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.testing.Ffmpeg;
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
}
