package org.greenmetadata.json;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.display.BrightnessResponse;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.display.PowerModel;
import org.greenmetadata.internal.Text;
import org.greenmetadata.player.Policy;

/**
 * Reads a player's settings from JSON files in UTF-8 or UTF-16: display profiles, and policies of
 * quality by battery charge. Also writes profiles. Thread-safe.
 */
public final class SettingsJson {
  /** A profile without a response table is written as version 1, which every release reads. */
  private static final int VERSION_WITH_RESPONSE = 2;

  private interface Parser<T> {
    T parse(JsonObject json) throws GreenMetadataException;
  }

  private SettingsJson() {}

  /**
   * Reads a display profile from a file.
   *
   * @param file JSON of up to 64 MiB
   * @return the profile, with default values for the fields that the file omits
   * @throws GreenMetadataException with the cause, if the file is not a valid profile
   * @throws IOException if the file cannot be read
   */
  public static DisplayProfile readProfile(Path file) throws IOException {
    return parse(Text.readBytes(file), SettingsJson::profile);
  }

  /**
   * Reads a display profile from a stream, such as an app's asset.
   *
   * @param in JSON of up to 64 MiB; the stream is left open
   * @return the profile, with default values for the fields that the text omits
   * @throws GreenMetadataException with the cause, if the text is not a valid profile
   * @throws IOException if the stream cannot be read
   */
  public static DisplayProfile readProfile(InputStream in) throws IOException {
    return parse(Text.readBytes(in), SettingsJson::profile);
  }

  /**
   * Reads a policy from a file.
   *
   * @param file JSON of up to 64 MiB
   * @return the policy
   * @throws GreenMetadataException with the cause, if the file is not a valid policy
   * @throws IOException if the file cannot be read
   */
  public static Policy readPolicy(Path file) throws IOException {
    return parse(Text.readBytes(file), SettingsJson::policy);
  }

  /**
   * Reads a policy from a stream.
   *
   * @param in JSON of up to 64 MiB; the stream is left open
   * @return the policy
   * @throws GreenMetadataException with the cause, if the text is not a valid policy
   * @throws IOException if the stream cannot be read
   */
  public static Policy readPolicy(InputStream in) throws IOException {
    return parse(Text.readBytes(in), SettingsJson::policy);
  }

  private static <T> T parse(byte[] bytes, Parser<T> parser) throws IOException {
    JsonObject json = JsonObject.read(new ByteArrayInputStream(bytes));
    try {
      return parser.parse(json);
    } catch (IllegalArgumentException e) {
      throw new GreenMetadataException(String.valueOf(e.getMessage()));
    }
  }

  private static DisplayProfile profile(JsonObject json) throws GreenMetadataException {
    json.checkFormat("green-metadata-profile", VERSION_WITH_RESPONSE);
    json.allowOnly(
        "format",
        "version",
        "name",
        "gamma",
        "minimumBacklight",
        "steps",
        "responseExponent",
        "response",
        "intervalMillis",
        "variation",
        "power",
        "compensationMilliwatts");
    DisplayProfile base = DisplayProfile.DEFAULT;
    return base.toBuilder()
        .name(json.has("name") ? json.text("name") : "custom")
        .gamma(json.number("gamma", base.gamma()))
        .minimumBacklight(json.number("minimumBacklight", base.minimumBacklight()))
        .steps(json.integer("steps", base.steps()))
        .responseExponent(json.number("responseExponent", base.responseExponent()))
        .response(json.has("response") ? response(json.object("response")) : null)
        .limits(
            new DisplayLimits(
                json.integer("intervalMillis", base.limits().intervalMillis()),
                json.integer("variation", base.limits().variation())))
        .power(json.has("power") ? power(json.object("power")) : base.power())
        .compensationMilliwatts(json.number("compensationMilliwatts", 0))
        .build();
  }

  private static Policy policy(JsonObject json) throws GreenMetadataException {
    json.checkFormat("green-metadata-policy");
    json.allowOnly("format", "version", "thresholds", "psnrs", "contrastBelow", "hysteresis");
    List<Integer> psnrs = new ArrayList<>();
    for (Object psnr : json.list("psnrs")) {
      boolean lossless = psnr instanceof String text && text.trim().equalsIgnoreCase("lossless");
      psnrs.add(lossless ? OperatingPoint.LOSSLESS : json.integer("psnrs", psnr));
    }
    return Policy.of(json.has("thresholds") ? numbers(json, "thresholds") : List.of(), psnrs)
        .withContrastBelow(json.number("contrastBelow", 0))
        .withHysteresis(json.number("hysteresis", Policy.DEFAULT.hysteresis()));
  }

  private static PowerModel power(JsonObject json) throws GreenMetadataException {
    if (!json.has("backlights") && !json.has("milliwatts")) {
      json.allowOnly("slope", "base");
      return PowerModel.linear(json.number("slope"), json.number("base", 0));
    }
    json.allowOnly("backlights", "milliwatts");
    return PowerModel.measured(array(json, "backlights"), array(json, "milliwatts"));
  }

  private static BrightnessResponse response(JsonObject json) throws GreenMetadataException {
    json.allowOnly("settings", "light");
    return BrightnessResponse.of(array(json, "settings"), array(json, "light"));
  }

  private static double[] array(JsonObject json, String name) throws GreenMetadataException {
    return numbers(json, name).stream().mapToDouble(value -> value).toArray();
  }

  private static List<Double> numbers(JsonObject json, String name) throws GreenMetadataException {
    List<Double> numbers = new ArrayList<>();
    for (Object value : json.list(name)) {
      numbers.add(json.number(name, value));
    }
    return numbers;
  }

  /**
   * Writes a display profile as JSON.
   *
   * @param profile its power model is written as a slope and a base if it is a straight line, and
   *     else as up to 21 points
   * @return indented text that {@link #readProfile(Path)} reads
   */
  public static String toText(DisplayProfile profile) {
    PowerModel power = profile.power();
    double base = power.milliwatts(0);
    double slope = power.milliwatts(1) - base;
    List<Double> backlights =
        IntStream.rangeClosed(0, 20)
            .mapToObj(step -> step / 20.0)
            .filter(
                backlight ->
                    backlight == 1
                        || power.milliwatts(backlight + 0.05) > power.milliwatts(backlight) + 1e-6)
            .collect(Collectors.toList());
    boolean straight =
        backlights.size() == 21
            && backlights.stream()
                .allMatch(
                    backlight ->
                        Math.abs(power.milliwatts(backlight) - base - slope * backlight) < 1e-6);
    Map<String, Object> fields =
        new LinkedHashMap<>(
            JsonText.object(
                "format",
                "green-metadata-profile",
                "version",
                profile.response().isPresent() ? VERSION_WITH_RESPONSE : 1,
                "name",
                profile.name(),
                "gamma",
                profile.gamma(),
                "minimumBacklight",
                profile.minimumBacklight(),
                "steps",
                profile.steps(),
                "responseExponent",
                profile.responseExponent(),
                "intervalMillis",
                profile.limits().intervalMillis(),
                "variation",
                profile.limits().variation(),
                "power",
                straight
                    ? JsonText.object("slope", slope, "base", base)
                    : JsonText.object(
                        "backlights",
                        backlights,
                        "milliwatts",
                        backlights.stream().map(power::milliwatts)),
                "compensationMilliwatts",
                profile.compensationMilliwatts()));
    profile
        .response()
        .ifPresent(
            table ->
                fields.put(
                    "response",
                    JsonText.object(
                        "settings",
                        table.settings(),
                        "light",
                        table.settings().stream().map(table::lightAt))));
    return JsonText.pretty(fields);
  }
}
