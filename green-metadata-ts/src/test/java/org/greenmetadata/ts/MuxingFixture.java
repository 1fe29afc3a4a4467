package org.greenmetadata.ts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import org.greenmetadata.Timeline;
import org.greenmetadata.testing.Ffmpeg;
import org.greenmetadata.testing.Timelines;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** A clip, and the ways to mux and strip it that several tests share. */
abstract class MuxingFixture {
  static final int GREEN = 0x500;

  static final TsOptions OPTIONS = TsOptions.DEFAULT.withPid(GREEN);

  static final Timeline METADATA = Timelines.over(Timelines.frames(0, 512, 150), 12_800, 1);

  @TempDir static Path folder;

  static byte[] plain;

  @BeforeAll
  static void makeClip() throws IOException {
    plain = clip("");
  }

  static byte[] clip(String options) throws IOException {
    return Files.readAllBytes(Ffmpeg.clip(folder.resolve("clip.ts"), 6, "-f mpegts " + options));
  }

  static TsFile open(byte[] stream, TsOptions options) throws IOException {
    return TsFile.open(Files.write(Files.createTempFile(folder, "in", ".ts"), stream), options);
  }

  /** Muxes, and checks that the same timeline comes back. */
  static byte[] mux(byte[] stream, Timeline timeline, TsOptions options) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TsFile in = open(stream, options)) {
      Timeline aligned = in.align(timeline);
      in.write(aligned, Channels.newChannel(out));
      try (TsFile back = open(out.toByteArray(), options)) {
        Timeline read = back.read().orElseThrow();
        assertThat(read.samples()).isEqualTo(aligned.samples()).hasSameSizeAs(timeline.samples());
        assertThat(read.format()).isEqualTo(aligned.format());
      }
    }
    return out.toByteArray();
  }

  static byte[] strip(byte[] stream) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (TsFile in = open(stream, TsOptions.DEFAULT)) {
      in.strip(Channels.newChannel(out));
    }
    return out.toByteArray();
  }

  static void checkOthersUntouched(byte[] before, byte[] after) {
    assertThat(Streams.without(Streams.split(after, 188), GREEN, Streams.PMT, 0x1FFF))
        .isEqualTo(Streams.without(Streams.split(before, 188), Streams.PMT, 0x1FFF));
  }
}
