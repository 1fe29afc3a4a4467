package org.greenmetadata.client;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.client.Lookup.Outcome;
import org.greenmetadata.client.VideoMetadata.Location;
import org.greenmetadata.client.internal.Addresses;
import org.greenmetadata.client.internal.DownloadException;
import org.greenmetadata.client.internal.Downloader;

/**
 * Asks the backlight service, which is the HTTP server of green-metadata-service, for a video's
 * metadata. Waits while the service analyses the video.
 */
final class ServiceLookup {
  /** The service may first have to analyse a long film, after others that are in its queue. */
  static final long LONGEST_ANALYSIS_MINUTES = 60;

  private final URI metadataEndpoint;

  ServiceLookup(URI service) {
    metadataEndpoint =
        Addresses.withPath(service, service.getRawPath().replaceFirst("/*$", "/v1/metadata"));
  }

  Lookup find(Downloader downloader, URI video, ClientOptions options) throws IOException {
    // The service knows a file in its media folder by its name, and any other by its address.
    String name =
        Addresses.isHttp(video)
            ? Addresses.withoutCredentials(video).toASCIIString()
            : String.valueOf(video.getPath()).replaceFirst(".*/", "");
    @SuppressWarnings("JdkObsolete") // Android 8 takes a charset only by its name.
    String parameter = "video=" + URLEncoder.encode(name, "UTF-8");
    URI request =
        URI.create(
            metadataEndpoint + (metadataEndpoint.getRawQuery() == null ? "?" : "&") + parameter);
    try {
      byte[] answer =
          downloader.waitingUpTo(Duration.ofMinutes(LONGEST_ANALYSIS_MINUTES)).get(request).bytes();
      return Lookup.found(new VideoMetadata(Location.SERVICE, options.parseSideFile(answer)));
    } catch (DownloadException e) {
      return switch (e.kind()) {
        case MISSING -> Lookup.none(Outcome.NO_METADATA, "the service does not have the video");
        case FORBIDDEN ->
            Lookup.none(Outcome.UNREADABLE, "the service does not allow the video's origin");
        default -> Lookup.none(Outcome.UNREADABLE, "the service at " + e.getMessage());
      };
    } catch (GreenMetadataException e) {
      throw new GreenMetadataException("the service's answer: " + e.getMessage());
    }
  }
}
