package org.greenmetadata.service;

import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.greenmetadata.internal.Digests;

/**
 * Sends a finished result over HTTP as RFC 9110 asks: with an ETag, gzip where the client accepts
 * it, conditional requests, and single byte ranges.
 */
final class ResultSender {
  /** A smaller body fits into one network packet anyway. */
  private static final int MIN_BYTES_TO_COMPRESS = 1500;

  private static final Pattern ONE_RANGE =
      Pattern.compile("(?i)bytes=\\s*(?:(\\d+)-(\\d*)|-(\\d+))\\s*");
  private static final Pattern CODING =
      Pattern.compile("(?i)\\s*(gzip|x-gzip|\\*)\\s*(?:;\\s*q=([01](?:\\.\\d{0,3})?))?\\s*");

  private ResultSender() {}

  static void send(Context context, String type, byte[] content) throws IOException {
    Matcher range =
        ONE_RANGE.matcher(context.method().equals(HandlerType.GET) ? field(context, "Range") : "");
    // A range is never compressed, since an MP4 reader means offsets in the file itself.
    boolean gzip =
        !range.matches()
            && content.length >= MIN_BYTES_TO_COMPRESS
            && acceptsGzip(field(context, "Accept-Encoding"));
    String tag = '"' + Digests.of(content) + (gzip ? "-gzip" : "") + '"';
    String required = field(context, "If-Match");
    if (!required.isEmpty() && !matchesETag(required, tag)) {
      throw new Refusal(412, "the result is no longer the one that If-Match names");
    }
    // Vary goes on one line, because nginx heeds only the last of several.
    String vary = context.res().getHeader("Vary");
    context.header("Vary", vary == null ? "Accept-Encoding" : vary + ", Accept-Encoding");
    context
        .header("ETag", tag)
        .header("Cache-Control", "no-cache")
        .header("Accept-Ranges", "bytes");
    if (matchesETag(field(context, "If-None-Match").replace("W/", ""), tag)) {
      sendNotModified(context);
      return;
    }
    context.contentType(type).header("X-Content-Type-Options", "nosniff");
    String version = field(context, "If-Range");
    if (range.matches() && (version.isEmpty() || version.equals(tag))) {
      sendRange(context, range, content);
    } else if (gzip) {
      sendBody(context.header("Content-Encoding", "gzip"), compressed(content));
    } else {
      sendBody(context, content);
    }
  }

  /**
   * Sends 304 without Content-Type or Content-Length, since a cache copies a 304's headers into its
   * stored answer.
   */
  private static void sendNotModified(Context context) throws IOException {
    context.status(304).res().setContentType(null);
    context.res().flushBuffer();
  }

  private static void sendRange(Context context, Matcher range, byte[] content) {
    boolean suffix = range.group(3) != null;
    int first =
        suffix
            ? content.length - parseAtMost(range.group(3), content.length)
            : parseAtMost(range.group(1), content.length);
    int last =
        suffix || range.group(2).isEmpty()
            ? content.length - 1
            : parseAtMost(range.group(2), content.length - 1);
    if (first > last) {
      context.header("Content-Range", "bytes */" + content.length).removeHeader("ETag");
      throw new Refusal(416, "the range is outside the result's " + content.length + " bytes");
    }
    sendBody(
        context
            .status(206)
            .header("Content-Range", "bytes " + first + "-" + last + "/" + content.length),
        Arrays.copyOfRange(content, first, last + 1));
  }

  private static void sendBody(Context context, byte[] bytes) {
    context.header("Content-Length", Integer.toString(bytes.length)).result(bytes);
  }

  private static int parseAtMost(String digits, int limit) {
    return new BigInteger(digits).min(BigInteger.valueOf(limit)).intValue();
  }

  /** Returns a request header, joined if it came on several lines, or an empty string. */
  private static String field(Context context, String name) {
    return String.join(",", Collections.list(context.req().getHeaders(name))).strip();
  }

  private static boolean matchesETag(String field, String tag) {
    return Stream.of(field.split(",", -1))
        .map(String::strip)
        .anyMatch(item -> item.equals("*") || item.equals(tag));
  }

  private static boolean acceptsGzip(String field) {
    boolean byWildcard = false;
    for (String item : field.split(",", -1)) {
      Matcher coding = CODING.matcher(item);
      if (coding.matches()) {
        boolean accepted = coding.group(2) == null || Double.parseDouble(coding.group(2)) > 0;
        if (!coding.group(1).equals("*")) {
          return accepted;
        }
        byWildcard = accepted;
      }
    }
    return byWildcard;
  }

  private static byte[] compressed(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }
}
