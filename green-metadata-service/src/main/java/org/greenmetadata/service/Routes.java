package org.greenmetadata.service;

import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.internal.Text;
import org.greenmetadata.json.JsonText;
import org.jspecify.annotations.Nullable;

/**
 * The service's HTTP routes. They check the query's parameters, fetch the result from the cache or
 * the analysis queue, and turn failures into JSON answers with a status.
 */
final class Routes {
  private static final String RETRY_SECONDS = "2";
  private static final String METHODS = "GET, HEAD, OPTIONS";

  private final Videos videos;
  private final AnalysisQueue analyses;
  private final DiskCache cache;
  private final Monitor monitor;

  /**
   * Computing a film's backlight schedule takes tens of megabytes, so only one request at a time
   * may do it.
   */
  private final Object schedulingLock = new Object();

  Routes(Videos videos, AnalysisQueue analyses, DiskCache cache, Monitor monitor) {
    this.monitor = monitor;
    this.videos = videos;
    this.analyses = analyses;
    this.cache = cache;
  }

  void addTo(JavalinConfig config, Cors cors) {
    Map<String, Handler> handlers =
        Map.of(
            "/health",
            this::health,
            "/metrics",
            monitor::sendMetrics,
            "/v1/devices",
            Routes::devices,
            "/v1/metadata",
            context ->
                sendResultOr202(context, "application/mp4", analyses.metadata(video(context))),
            "/v1/backlight",
            this::backlight);
    RoutesConfig routes = config.routes;
    // Javalin's own compression would give the plain and the gzip body the same ETag.
    config.http.compressionStrategy = CompressionStrategy.NONE;
    config.http.prefer405over404 = true;
    config.requestLogger.http(
        (context, millis) ->
            monitor.answered(
                context, handlers.containsKey(context.path()) ? context.path() : "other", millis));
    routes.before(cors::addHeaders);
    handlers.forEach(
        (path, handler) -> {
          routes.get(path, handler);
          // Left to itself, Javalin answers every HEAD with 200.
          routes.head(path, handler);
          routes.options(
              path,
              context -> context.status(204).header("Allow", METHODS).res().setContentType(null));
        });
    routes.exception(
        Refusal.class, (e, context) -> refuse(context, e.status, String.valueOf(e.getMessage())));
    routes.exception(
        HttpResponseException.class,
        (e, context) ->
            refuse(
                e.getStatus() == 405 ? context.header("Allow", METHODS) : context,
                e.getStatus(),
                String.valueOf(e.getMessage())));
    routes.exception(
        Exception.class,
        (e, context) -> {
          monitor.crashed(context, e);
          refuse(context, 500, "an internal error: " + e.getClass().getSimpleName());
        });
  }

  private void health(Context context) {
    AnalysisQueue.Counts counts = analyses.counts();
    sendJson(
        context,
        200,
        Map.of(
            "status",
            "ok",
            "analysesWaiting",
            counts.waiting(),
            "analysesCompleted",
            counts.completed(),
            "analysesFailed",
            counts.failed()));
  }

  private static void devices(Context context) {
    List<?> devices =
        DisplayProfile.devices().values().stream()
            .map(
                d ->
                    JsonText.object(
                        "gamma",
                        d.gamma(),
                        "intervalMillis",
                        d.limits().intervalMillis(),
                        "minimumBacklight",
                        d.minimumBacklight(),
                        "name",
                        d.name(),
                        "steps",
                        d.steps(),
                        "variation",
                        d.limits().variation()))
            .toList();
    sendJson(context, 200, Map.of("devices", devices));
  }

  /**
   * Sends a video's backlight schedule for a device and an SSIM target, as CSV. The schedule is
   * computed from the video's {@link FloorTable}, which says how far each frame may be dimmed.
   */
  private void backlight(Context context) throws IOException {
    DisplayProfile display =
        DisplayProfile.devices().get(required(context, "device").toLowerCase(Locale.ROOT));
    if (display == null) {
      throw new Refusal(400, "unknown device; choose from " + DisplayProfile.devices().keySet());
    }
    double ssim =
        Text.parseDecimal(Objects.requireNonNullElse(context.queryParam("ssim"), "0.9")).orElse(-1);
    if (ssim < FloorTable.LOWEST_PERCENT / 100.0 || ssim > 1) {
      throw new Refusal(400, "ssim must be a number from 0.5 to 1");
    }
    int ssimPercent = (int) Math.ceil(100 * ssim - 1e-9);
    Video video = video(context);
    String cacheEntry =
        Digests.of(video.key(), display.name(), Integer.toString(ssimPercent)) + ".backlight";
    byte[] csv = cache.get(cacheEntry);
    byte[] floorTable = csv == null ? analyses.floors(video) : null;
    sendResultOr202(
        context,
        "text/csv; charset=utf-8",
        floorTable == null ? csv : schedule(cacheEntry, floorTable, display, ssimPercent));
  }

  private byte[] schedule(
      String cacheEntry, byte[] floorTable, DisplayProfile display, int ssimPercent)
      throws IOException {
    synchronized (schedulingLock) {
      byte[] csv = cache.get(cacheEntry);
      if (csv == null) {
        StringBuilder text = new StringBuilder();
        FloorTable.schedule(floorTable, display, ssimPercent).write(text);
        csv = text.toString().getBytes(StandardCharsets.UTF_8);
        cache.put(cacheEntry, csv);
      }
      return csv;
    }
  }

  private Video video(Context context) {
    return videos.find(required(context, "video"));
  }

  private static String required(Context context, String parameter) {
    String value = context.queryParam(parameter);
    if (value == null || value.isEmpty()) {
      throw new Refusal(400, "the parameter '" + parameter + "' is missing");
    }
    return value;
  }

  private static void sendResultOr202(Context context, String type, byte @Nullable [] content)
      throws IOException {
    if (content == null) {
      sendJson(context.header("Retry-After", RETRY_SECONDS), 202, Map.of("status", "analysing"));
    } else {
      ResultSender.send(context, type, content);
    }
  }

  private static void refuse(Context context, int status, String cause) {
    sendJson(
        status == 503 ? context.header("Retry-After", RETRY_SECONDS) : context,
        status,
        Map.of("error", cause));
  }

  private static void sendJson(Context context, int status, Map<String, ?> fields) {
    context
        .status(status)
        .contentType("application/json")
        .header("X-Content-Type-Options", "nosniff")
        .header("Cache-Control", "no-store");
    context.result(
        (JsonText.compact(new TreeMap<>(fields)) + "\n").getBytes(StandardCharsets.UTF_8));
  }
}
