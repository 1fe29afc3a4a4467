package org.greenmetadata.client;

import java.net.URI;
import java.time.Duration;
import org.greenmetadata.client.internal.Allowance;
import org.greenmetadata.client.internal.Downloader;
import org.greenmetadata.client.internal.RequestHeaders;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link MetadataClient.Builder} was given.
 *
 * @param fetcher null for HTTP, with {@code file:} addresses read from disk
 */
record ClientOptions(
    @Nullable Fetcher fetcher,
    RequestHeaders headers,
    PlayerClock clock,
    boolean looksBeside,
    boolean readsPowerIndications,
    MetadataClient.@Nullable JsonReader json,
    @Nullable URI service,
    Duration timeout) {
  /** Two hours have a few megabytes of metadata, and as many of sample tables. */
  private static final long MAX_BYTES = 64 << 20;

  /** What a server that ignores ranges may send again of the video that the player also fetches. */
  private static final long MAX_UNWANTED_BYTES = 1 << 20;

  /** Returns a downloader for one look-up, which sends the headers to this address's origin. */
  Downloader downloaderFor(URI named) {
    return new Downloader(
        fetcher == null ? Fetcher.http() : fetcher,
        named,
        headers,
        new Allowance(MAX_BYTES, MAX_UNWANTED_BYTES, timeout));
  }
}
