package org.greenmetadata.client;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.internal.Allowance;
import org.greenmetadata.client.internal.Downloader;
import org.greenmetadata.client.internal.RequestHeaders;
import org.greenmetadata.isobmff.Mp4File;
import org.jspecify.annotations.Nullable;

/**
 * A {@link MetadataClient}'s options. Each optional step is an object that is null while it is off,
 * and not a flag, so that Android's shrinker drops the code of those that an app never turns on.
 */
final class ClientOptions {
  /** Two hours have a few megabytes of metadata, and as many of sample tables. */
  private static final long MAX_BYTES = 64 << 20;

  /** The most video to download in vain, to reach the metadata on a server that ignores ranges. */
  private static final long MAX_UNWANTED_BYTES = 1 << 20;

  final Fetcher fetcher;
  RequestHeaders headers = RequestHeaders.NONE;
  Duration timeout = Duration.ofMinutes(1);
  boolean readsPowerIndications;

  /** Null if the fetcher takes {@code file:} addresses too. */
  @Nullable DiskAccess disk;

  /** Null for {@link PlayerClock#PRESENTATION}. */
  @Nullable TimestampAlignment timestampAlignment;

  @Nullable SideFileLookup sideFileLookup;
  @Nullable ServiceLookup service;
  MetadataClient.@Nullable JsonReader json;

  ClientOptions(Fetcher fetcher) {
    this.fetcher = fetcher;
  }

  ClientOptions copy() {
    ClientOptions copy = new ClientOptions(fetcher);
    copy.headers = headers;
    copy.timeout = timeout;
    copy.readsPowerIndications = readsPowerIndications;
    copy.disk = disk;
    copy.timestampAlignment = timestampAlignment;
    copy.sideFileLookup = sideFileLookup;
    copy.service = service;
    copy.json = json;
    return copy;
  }

  /** Returns a downloader for one look-up, which sends the headers to this address's origin. */
  Downloader downloaderFor(URI userAddress) {
    return new Downloader(
        fetcher, userAddress, headers, new Allowance(MAX_BYTES, MAX_UNWANTED_BYTES, timeout));
  }

  /** Parses a file with metadata alone: an MP4 file, or JSON if there is a reader for that. */
  Timeline parseSideFile(byte[] bytes) throws IOException {
    if (!Mp4File.recognizes(bytes)) {
      if (json == null) {
        throw new GreenMetadataException("the side file is not an MP4 file");
      }
      return json.read(new ByteArrayInputStream(bytes));
    }
    try (Mp4File file = Mp4File.open(bytes)) {
      return file.read()
          .orElseThrow(() -> new GreenMetadataException("the side file has no Green Metadata"));
    }
  }
}
