package org.greenmetadata.service;

import io.javalin.http.Context;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.greenmetadata.internal.Text;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes the service's log and keeps its Prometheus metrics. Thread-safe. */
final class Monitor {
  private static final Logger LOG = LoggerFactory.getLogger(BacklightService.class);
  private static final Logger REQUESTS =
      LoggerFactory.getLogger("org.greenmetadata.service.requests");

  /** How an analysis ended. A refusal is the video's fault, and a failure is not. */
  enum Outcome {
    COMPLETED,
    REFUSED,
    FAILED
  }

  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Counter requests =
      Counter.builder()
          .name("greenmeta_requests_total")
          .help("Requests answered.")
          .labelNames("route", "status")
          .withoutExemplars()
          .register(registry);
  private final Counter analyses =
      Counter.builder()
          .name("greenmeta_analyses_total")
          .help("Analyses ended.")
          .labelNames("outcome")
          .withoutExemplars()
          .register(registry);
  private final Histogram requestSeconds =
      histogram("greenmeta_request_seconds", "Time to answer.", 0.001, 0.01, 0.1, 1, 10);
  private final Histogram analysisSeconds =
      histogram("greenmeta_analysis_seconds", "Time to analyse a video.", 1, 10, 60, 600, 3600);

  Monitor() {
    Stream.of(Outcome.values()).forEach(outcome -> analyses.initLabelValues(label(outcome)));
  }

  void addGauge(String name, String help, DoubleSupplier value) {
    GaugeWithCallback.builder()
        .name(name)
        .help(help)
        .callback(gauge -> gauge.call(value.getAsDouble()))
        .register(registry);
  }

  /**
   * Counts and logs a request. The route must come from a fixed set, or clients could create any
   * number of metric series.
   */
  void answered(Context context, String route, double millis) {
    requests.labelValues(route, Integer.toString(context.statusCode())).inc();
    requestSeconds.observe(millis / 1000);
    if (REQUESTS.isInfoEnabled()) {
      REQUESTS.info(
          "{} {} {} {} ms",
          context.ip(),
          describe(context),
          context.statusCode(),
          Math.round(millis));
    }
  }

  void crashed(Context context, Exception error) {
    LOG.error("{} failed", describe(context), error);
  }

  void analysing(Video video) {
    LOG.info("analysing {}", withoutSecrets(video.name()));
  }

  void abandoned(Video video) {
    LOG.info("the analysis of {} ends with the service", withoutSecrets(video.name()));
  }

  void analysed(Video video, Outcome outcome, @Nullable Throwable cause, double seconds) {
    analyses.labelValues(label(outcome)).inc();
    analysisSeconds.observe(seconds);
    if (outcome == Outcome.COMPLETED) {
      LOG.info("analysed {} in {} s", withoutSecrets(video.name()), Text.format("%.1f", seconds));
    } else if (outcome == Outcome.REFUSED && cause != null) {
      LOG.warn(
          "{} cannot be analysed: {}",
          withoutSecrets(video.name()),
          Text.oneLine(String.valueOf(cause.getMessage())));
    } else {
      LOG.error("the analysis of {} failed", withoutSecrets(video.name()), cause);
    }
  }

  void sendMetrics(Context context) throws IOException {
    PrometheusTextFormatWriter format = PrometheusTextFormatWriter.create();
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    format.write(text, registry.scrape());
    context
        .contentType(format.getContentType())
        .header("Cache-Control", "no-store")
        .result(text.toByteArray());
  }

  private Histogram histogram(String name, String help, double... bounds) {
    return Histogram.builder()
        .name(name)
        .help(help)
        .classicOnly()
        .classicUpperBounds(bounds)
        .withoutExemplars()
        .register(registry);
  }

  private static String label(Outcome outcome) {
    return outcome.name().toLowerCase(Locale.ROOT);
  }

  private static String describe(Context context) {
    String video = context.queryParam("video");
    return Text.oneLine(context.method() + " " + context.path())
        + (video == null ? "" : " " + withoutSecrets(video));
  }

  /**
   * Returns a video's name for the log, without a URL's password or its query, which may be a
   * signature.
   */
  private static String withoutSecrets(String video) {
    return Text.oneLine(
        video.contains("://") ? video.split("\\?", 2)[0].replaceFirst("//[^/]*@", "//") : video);
  }
}
