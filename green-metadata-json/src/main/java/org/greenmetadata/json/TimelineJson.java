package org.greenmetadata.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.greenmetadata.ContrastWindow;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.MetadataSet;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.internal.Checks;
import org.greenmetadata.internal.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes a video's Green Metadata as a JSON file, with a line for each sample.
 * Thread-safe.
 */
public final class TimelineJson {
  private static final String FORMAT = "green-metadata";

  private TimelineJson() {}

  /**
   * Writes a timeline as JSON.
   *
   * @param timeline the metadata
   * @param out receives the text, and is left open
   * @throws IOException if writing fails
   */
  public static void write(Timeline timeline, Writer out) throws IOException {
    MetadataFormat format = timeline.format();
    Stream<?> samples = timeline.samples().stream().map(TimelineJson::fields);
    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET).setPrettyPrinter(new LinePerSample());
      JsonText.write(
          json,
          JsonText.object(
              "format",
              FORMAT,
              "version",
              1,
              "timescale",
              format.timescale(),
              "endTime",
              timeline.endTime(),
              "intervalsMillis",
              format.variants().intervalsMillis(),
              "variations",
              format.variants().variations(),
              "targets",
              format.targets(),
              "samples",
              samples));
    }
  }

  /**
   * Reads a metadata file.
   *
   * @param file JSON in UTF-8 or UTF-16
   * @return the file's timeline
   * @throws GreenMetadataException with the line and the cause, if the file is not valid metadata
   * @throws IOException if the file cannot be read
   */
  public static Timeline read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in);
    }
  }

  /**
   * Reads metadata from a stream.
   *
   * @param in JSON in UTF-8 or UTF-16; the stream is left open
   * @return the stream's timeline
   * @throws GreenMetadataException with the line and the cause, if the text is not valid metadata
   * @throws IOException if the stream cannot be read
   */
  public static Timeline read(InputStream in) throws IOException {
    List<Sample> samples = new ArrayList<>();
    // A bad sample is reported only after the version has been checked: a later version's samples
    // may look different, and "unknown version" is then the better message.
    List<GreenMetadataException> problems = new ArrayList<>();
    JsonObject root =
        JsonObject.read(
            in,
            "samples",
            element -> {
              try {
                if (problems.isEmpty()) {
                  samples.add(sample(element, samples.size()));
                }
              } catch (GreenMetadataException e) {
                problems.add(e);
              }
            });
    root.checkFormat(FORMAT);
    root.allowOnly(
        "format",
        "version",
        "timescale",
        "endTime",
        "intervalsMillis",
        "variations",
        "targets",
        "samples");
    root.list("samples");
    if (!problems.isEmpty()) {
      throw problems.get(0);
    }
    try {
      Variants variants =
          new Variants(root.integers("intervalsMillis"), root.integers("variations"));
      List<Integer> targets = root.has("targets") ? root.integers("targets") : List.of();
      return Timeline.of(
          new MetadataFormat(root.whole("timescale"), variants, targets),
          samples,
          root.whole("endTime"));
    } catch (IllegalArgumentException e) {
      throw root.error(e.getMessage());
    }
  }

  private static Object fields(Sample sample) {
    return JsonText.object(
        "time", sample.time(), "sets", sample.sets().stream().map(TimelineJson::fields));
  }

  private static Object fields(MetadataSet set) {
    Map<String, @Nullable Object> fields =
        JsonText.object(
            "clipLevels",
            IntStream.rangeClosed(0, set.levelCount()).mapToObj(set::clipLevel),
            "psnrs",
            set.points().stream().map(OperatingPoint::psnr));
    set.window().ifPresent(window -> fields.put("window", List.of(window.lower(), window.upper())));
    return fields;
  }

  private static Sample sample(JsonObject json, int index) throws GreenMetadataException {
    json.allowOnly("time", "sets");
    try {
      Checks.range("the number of samples", index + 1, 1, Limits.MAX_SAMPLES);
      List<MetadataSet> sets = new ArrayList<>();
      for (JsonObject set : json.objects("sets")) {
        sets.add(set(set));
      }
      return new Sample(json.whole("time"), sets);
    } catch (IllegalArgumentException e) {
      throw json.error(e.getMessage());
    }
  }

  private static MetadataSet set(JsonObject json) throws GreenMetadataException {
    json.allowOnly("clipLevels", "psnrs", "window");
    List<Integer> clipLevels = json.integers("clipLevels");
    List<Integer> psnrs = json.integers("psnrs");
    if (clipLevels.size() != psnrs.size() + 1) {
      throw json.error("'clipLevels' must have one value more than 'psnrs', for level 0");
    }
    MetadataSet set =
        MetadataSet.of(
            clipLevels.get(0),
            IntStream.range(0, psnrs.size())
                .mapToObj(i -> new OperatingPoint(clipLevels.get(i + 1), psnrs.get(i)))
                .collect(Collectors.toList()));
    if (!json.has("window")) {
      return set;
    }
    List<Integer> window = json.integers("window");
    if (window.size() != 2) {
      throw json.error("'window' must have a lower and an upper bound");
    }
    return set.withWindow(new ContrastWindow(window.get(0), window.get(1)));
  }
}
