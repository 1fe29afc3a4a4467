package org.greenmetadata.testing;

import java.nio.file.Path;

/** Packages the sample clip as a DASH bit-rate ladder with audio, in segments of two seconds. */
public final class Ladder {
  /** Three sizes, the smallest at half the frame rate and a little brighter than the others. */
  private static final String LADDER =
      "-i % -f lavfi -i sine=d=12 -map 0:v -map 0:v -map 0:v -map 1:a -c:v libopenh264 -c:a aac -b:a 32k -g 50 -g:v:2 25 -force_key_frames 0,2,4,6,8,10 -b:v:0 400k -b:v:1 150k -b:v:2 50k"
          + " -filter:v:1 scale=240:136 -filter:v:2 scale=120:68,fps=12.5,hue=b=0.3 -seg_duration 2 -adaptation_sets % -f dash ";

  private Ladder() {}

  /** Writes the presentation into a folder with more ffmpeg options, and returns its manifest. */
  public static Path write(Path into, String options) {
    Ffmpeg.run(
        LADDER + options + " %",
        Project.SAMPLE,
        "id=0,streams=v id=1,streams=a",
        into.resolve("in.mpd"));
    return into.resolve("in.mpd");
  }
}
