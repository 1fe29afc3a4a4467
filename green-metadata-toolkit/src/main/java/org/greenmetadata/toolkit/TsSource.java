package org.greenmetadata.toolkit;

import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.ts.TsFile;
import org.greenmetadata.ts.internal.packets.RtpHeaders;

/** An MPEG-2 transport stream in a file. Its static methods serve a stream in a pipe too. */
final class TsSource extends CarrierSource<TsFile> {
  TsSource(Input input, JobOptions options) throws IOException {
    super(input, FileKind.TS, options, openProgram(input, options));
  }

  static void checkNoTrackIsAsked(JobOptions options) throws GreenMetadataException {
    if (options.track().isPresent()) {
      throw new GreenMetadataException("a transport stream has programs, not tracks");
    }
  }

  /**
   * Sends notices on which program and which of its videos are taken. Only a program's first video
   * can have metadata.
   */
  static void reportChosenProgram(
      String name,
      JobOptions options,
      int program,
      List<Integer> programs,
      List<Integer> videoPids) {
    if (videoPids.size() > 1) {
      options.sendNotice(
          name,
          Notice.Kind.NOTE,
          "using the video on PID " + videoPids.get(0) + " of " + videoPids);
    }
    if (options.program().isEmpty() && programs.size() > 1) {
      options.sendNotice(name, Notice.Kind.CHOICE, "using program " + program + " of " + programs);
    }
  }

  static void reportDamagedSections(String name, JobOptions options, long count) {
    if (count > 0) {
      options.sendNotice(
          name, Notice.Kind.WARNING, count + " damaged metadata sections were skipped");
    }
  }

  @Override
  boolean hasSeparateMetadata() throws FileException {
    return sideFile().isPresent();
  }

  @Override
  Timeline ownMetadata() throws FileException {
    Timeline timeline = super.ownMetadata();
    reportDamagedSections(name, options, file.damagedSections());
    return timeline;
  }

  @Override
  OptionalInt videoToDecode() throws IOException {
    return OptionalInt.of(file.videoId());
  }

  @Override
  void sendContainerNotices() throws FileException {
    reportChosenProgram(
        name,
        options,
        FileException.on(name, file::program),
        file.videoPrograms(),
        FileException.on(name, file::videoIds));
  }

  private static TsFile openProgram(Input input, JobOptions options) throws IOException {
    checkNoTrackIsAsked(options);
    byte[] head = input.head();
    // The sections are spread over the whole stream, so every job reads all of it.
    input.download();
    TsFile file = TsFile.open(input.channels().run(), options.tsOptions());
    try {
      // If a stream with RTP headers already has metadata, it can still be read and stripped.
      if (!file.hasMetadata()) {
        RtpHeaders.refuseIn(head);
      }
      return file;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }
}
