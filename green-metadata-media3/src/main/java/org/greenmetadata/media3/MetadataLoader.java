package org.greenmetadata.media3;

import android.net.Uri;
import androidx.media3.common.C;
import androidx.media3.common.MediaItem;
import androidx.media3.common.util.Util;
import androidx.media3.datasource.DataSource;
import androidx.media3.datasource.DataSpec;
import androidx.media3.datasource.HttpDataSource;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Timeline;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.isobmff.dash.DashReader;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.Track;
import org.jspecify.annotations.Nullable;

/** Fetches a media item's metadata. It blocks, so it runs on a thread of its own. */
final class MetadataLoader {
  /** As the service asks. */
  private static final long RETRY_MILLIS = 2000;

  private static final int SERVICE_BUSY = 503;
  private static final Pattern HLS_TRACK =
      Pattern.compile(
          "(?m)^#EXT-X-SESSION-DATA:(?=.*DATA-ID=\"org\\.greenmetadata\\.track\").*?VALUE=\"([^\"]+)\"");

  private final DataSource.Factory sources;
  private final Downloads downloads;
  private final Function<MediaItem, @Nullable Uri> sideFiles;
  private final @Nullable Budget budget;

  MetadataLoader(
      DataSource.Factory sources,
      Function<MediaItem, @Nullable Uri> sideFiles,
      @Nullable Budget budget) {
    this.sources = sources;
    this.downloads = new Downloads(sources);
    this.sideFiles = sideFiles;
    this.budget = budget;
  }

  /** Returns null if there is none to fetch, as in a transport stream. */
  @Nullable Found load(MediaItem item) throws IOException, InterruptedException {
    MediaItem.LocalConfiguration video = Objects.requireNonNull(item.localConfiguration);
    Uri sideFile = sideFiles.apply(item);
    if (sideFile != null) {
      return new Found(sideFile(sideFile));
    }
    return switch (typeOf(item)) {
      case C.CONTENT_TYPE_HLS -> hls(video.uri);
      case C.CONTENT_TYPE_DASH -> dash(video.uri);
      case C.CONTENT_TYPE_OTHER ->
          mp4(new DataSpec.Builder().setUri(video.uri).setKey(video.customCacheKey).build());
      default -> null;
    };
  }

  private Timeline sideFile(Uri address) throws IOException, InterruptedException {
    while (true) {
      try {
        byte[] answer = downloads.fetch(new DataSpec(address));
        if (Mp4File.recognizes(answer)) {
          return trackIn(answer);
        }
        // Data sources hide the status 202, so the service's answer is known by its text.
        if (!new String(answer, 0, Math.min(100, answer.length), StandardCharsets.UTF_8)
            .contains("\"analysing\"")) {
          throw new GreenMetadataException("the side file is not an MP4 file");
        }
      } catch (HttpDataSource.InvalidResponseCodeException e) {
        if (e.responseCode != SERVICE_BUSY) {
          throw e;
        }
      }
      Thread.sleep(RETRY_MILLIS);
    }
  }

  static Timeline trackIn(byte[] sideFile) throws IOException {
    try (Mp4File file = Mp4File.open(sideFile)) {
      return file.read()
          .orElseThrow(() -> new GreenMetadataException("the side file has no Green Metadata"));
    }
  }

  static int typeOf(MediaItem item) {
    MediaItem.LocalConfiguration video = Objects.requireNonNull(item.localConfiguration);
    return Util.inferContentTypeForUriAndMimeType(video.uri, video.mimeType);
  }

  private @Nullable Found hls(Uri address) throws IOException {
    Map.Entry<URI, byte[]> playlist = downloads.follow(address);
    Matcher track = HLS_TRACK.matcher(Text.decode(playlist.getValue()));
    return track.find()
        ? new Found(trackIn(downloads.fetch(playlist.getKey().resolve(track.group(1)))))
        : null;
  }

  private Found dash(Uri address) throws IOException {
    Map.Entry<URI, byte[]> manifest = downloads.follow(address);
    DashReader reader =
        DashReader.open(
            manifest.getKey(),
            new DashReader.Fetcher() {
              @Override
              public byte[] fetch(URI part) throws IOException {
                return part.equals(manifest.getKey()) ? manifest.getValue() : downloads.fetch(part);
              }

              @Override
              public Optional<byte[]> fetchRange(URI part, long start, long end)
                  throws IOException {
                return downloads.fetchRange(part, start, end);
              }
            });
    Timeline timeline = reader.timeline();
    return new Found(
        timeline,
        0,
        0,
        budget == null ? List.of() : budget.selector().forDisplay(reader.segments(), timeline));
  }

  private @Nullable Found mp4(DataSpec request) throws IOException {
    // A broadcast's socket would be taken from the player, and holds no MP4.
    if (Set.of("udp", "rtp", "rtmp").contains(String.valueOf(request.uri.getScheme()))) {
      return null;
    }
    try (RangedChannel channel = new RangedChannel(sources.createDataSource(), request)) {
      if (!channel.prefetchMovie()) {
        return null;
      }
      Movie movie = new Movie(new ByteSource(channel));
      if (movie.mvex != null) {
        channel.askForSingleBlocks();
      }
      Mp4File file = Mp4File.open(channel);
      if (!file.hasMetadata()) {
        return null;
      }
      Track video = movie.video(OptionalInt.empty());
      // In a fragmented file Media3 follows an edit list only if that has one entry.
      long offset =
          movie.mvex != null && video.edits().size() > 1
              ? -Ticks.toMicros(video.editShift(movie.timescale), video.timescale())
              : 0;
      return new Found(
          file.read()
              .orElseThrow(() -> new GreenMetadataException("its metadata is for another track")),
          offset,
          video.id(),
          List.of());
    }
  }
}
