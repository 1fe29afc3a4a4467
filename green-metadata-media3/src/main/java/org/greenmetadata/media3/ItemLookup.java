package org.greenmetadata.media3;

import android.net.Uri;
import androidx.media3.common.C;
import androidx.media3.common.MediaItem;
import androidx.media3.common.util.Util;
import androidx.media3.datasource.DataSource;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.client.Lookup;
import org.greenmetadata.client.MetadataClient;
import org.greenmetadata.client.VideoMetadata;
import org.greenmetadata.streaming.Segment;
import org.jspecify.annotations.Nullable;

/**
 * Asks the {@link MetadataClient} about a media item, through the app's own data sources. It
 * blocks, so it runs on a thread of its own.
 */
final class ItemLookup {
  /**
   * The schemes of live broadcasts. Opening such an address would take its socket away from the
   * player.
   */
  private static final Set<String> BROADCAST_SCHEMES = Set.of("udp", "rtp", "rtmp");

  /**
   * What was fetched for a media item.
   *
   * @param segments a DASH presentation's segments for the energy budget; empty if there is no
   *     budget
   */
  record ItemMetadata(VideoMetadata video, List<Segment> segments) {}

  private final DataSource.Factory sources;
  private final Function<MediaItem, @Nullable Uri> sideFiles;
  private final @Nullable EnergyBudget budget;

  ItemLookup(
      DataSource.Factory sources,
      Function<MediaItem, @Nullable Uri> sideFiles,
      @Nullable EnergyBudget budget) {
    this.sources = sources;
    this.sideFiles = sideFiles;
    this.budget = budget;
  }

  /** Returns one of Media3's {@code C.CONTENT_TYPE} constants. */
  static int typeOf(MediaItem item) {
    MediaItem.LocalConfiguration video = Objects.requireNonNull(item.localConfiguration);
    return Util.inferContentTypeForUriAndMimeType(video.uri, video.mimeType);
  }

  /** Returns null if there is no metadata to fetch, as in a transport stream. */
  @Nullable ItemMetadata load(MediaItem item) throws IOException {
    MediaItem.LocalConfiguration video = Objects.requireNonNull(item.localConfiguration);
    Uri sideFile = sideFiles.apply(item);
    if (sideFile == null && !canHaveMetadataTrack(item, video.uri)) {
      return null;
    }
    DataSourceFetcher fetcher =
        sideFile == null
            ? new DataSourceFetcher(sources, video.uri, video.customCacheKey)
            : new DataSourceFetcher(sources, sideFile, null);
    MetadataClient client =
        MetadataClient.builder(fetcher).readsPowerIndications(budget != null).build();
    Lookup lookup =
        sideFile == null ? client.find(fetcher.address) : client.readSideFile(fetcher.address);
    if (lookup.outcome() == Lookup.Outcome.BAD_DATA) {
      throw new GreenMetadataException(lookup.reason());
    }
    if (lookup.outcome() == Lookup.Outcome.UNREADABLE) {
      throw new IOException(lookup.reason());
    }
    return lookup
        .metadata()
        .map(metadata -> new ItemMetadata(metadata, segmentsOf(metadata)))
        .orElse(null);
  }

  private List<Segment> segmentsOf(VideoMetadata metadata) {
    return budget == null || metadata.segments().isEmpty()
        ? List.of()
        : budget.selector().forDisplay(metadata.segments(), metadata.timeline());
  }

  private static boolean canHaveMetadataTrack(MediaItem item, Uri address) {
    int type = typeOf(item);
    return (type == C.CONTENT_TYPE_HLS
            || type == C.CONTENT_TYPE_DASH
            || type == C.CONTENT_TYPE_OTHER)
        && !BROADCAST_SCHEMES.contains(String.valueOf(address.getScheme()));
  }
}
