package org.greenmetadata.testing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.bytedeco.javacpp.Loader;

/**
 * Runs the ffmpeg and ffprobe programs from the build's own FFmpeg jar, to make and inspect test
 * media. Arguments are given as one string of words, in which each {@code %} stands for the next of
 * the files. A program that fails throws an {@link AssertionError}.
 */
public final class Ffmpeg {
  private static final String FFMPEG = Loader.load(org.bytedeco.ffmpeg.ffmpeg.class);
  private static final String FFPROBE = Loader.load(org.bytedeco.ffmpeg.ffprobe.class);

  private Ffmpeg() {}

  /** Runs ffmpeg, and returns its standard output. */
  public static String run(String words, Object... files) {
    return call(FFMPEG, "-nostdin -y " + words, files);
  }

  /** Runs ffprobe, and returns its standard output. */
  public static String probe(String words, Object... files) {
    return call(FFPROBE, words, files);
  }

  /** Returns whether ffprobe accepts a file. */
  public static boolean opens(Path file) {
    return Programs.run(commandOf(FFPROBE, "%", file)).exit() == 0;
  }

  /**
   * Makes a 25 Hz video with sound whose brightness swings, so that its metadata keeps changing.
   */
  public static Path clip(Path file, double seconds, String options) {
    run(
        "-f lavfi -i testsrc2=s=160x96:r=25,hue=b=3*sin(t)-4:s=0.5 -f lavfi -i sine=r=48000 -c:a aac -b:a 32k -c:v mpeg4 -bf 2 -g 25 -t "
            + seconds
            + " "
            + options
            + " %",
        file);
    return file;
  }

  /** Returns the timestamps and a hash of every audio and video packet. */
  public static List<String> packets(Path file) {
    String entries =
        "-show_data_hash md5 -show_entries packet=codec_type,stream_index,pts,dts,size,data_hash -of csv=p=0 %";
    return probe(entries, file)
        .lines()
        .filter(line -> line.startsWith("video") || line.startsWith("audio"))
        .sorted()
        .toList();
  }

  /** Returns the presentation times of the first video's decoded frames, in its own ticks. */
  public static List<Long> frameTimes(Path file) {
    return probe(
            "-select_streams v:0 -show_entries frame=best_effort_timestamp -of default=nw=1:nk=1 %",
            file)
        .lines()
        .map(Long::valueOf)
        .toList();
  }

  /** Returns ffmpeg's command line, for a process that the caller runs. */
  public static List<String> command(String words, Object... files) {
    return commandOf(FFMPEG, "-nostdin -y " + words, files);
  }

  private static List<String> commandOf(String program, String words, Object... files) {
    List<String> command = new ArrayList<>(List.of(program, "-v", "error"));
    Iterator<Object> next = List.of(files).iterator();
    Pattern.compile(" +")
        .splitAsStream(words)
        .forEach(word -> command.add(word.equals("%") ? next.next().toString() : word));
    return command;
  }

  private static String call(String program, String words, Object... files) {
    List<String> command = commandOf(program, words, files);
    Programs.Result result = Programs.run(command);
    if (result.exit() != 0) {
      throw new AssertionError(command + " failed: " + result.err());
    }
    return result.out();
  }
}
