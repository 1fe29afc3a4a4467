package org.greenmetadata.isobmff.internal.dash;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.isobmff.dash.DashReader.Fetcher;
import org.greenmetadata.isobmff.internal.dash.Representation.Resource;

/**
 * Fetches DASH segments in few requests. It is told in advance which byte ranges will be read, and
 * gets the neighbouring ranges of a file together when the first of them is asked for.
 */
final class SegmentFetcher {
  /** Fetching this many unwanted bytes between two ranges is cheaper than another request. */
  private static final int MAX_GAP_BYTES = 16 << 10;

  /** The answer to one request: the bytes of {@code range}, or fewer if the file ends before. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
  private record Response(Resource range, byte[] bytes) {}

  private final Fetcher fetcher;

  /** The ranges to request of each file, by their first byte. */
  private final Map<URI, NavigableMap<Long, Resource>> requests = new HashMap<>();

  /** The latest response for each file that is read by ranges. */
  private final Map<URI, Response> responses = new HashMap<>();

  /** The bytes fetched since {@link #responses} was last emptied to bound the memory. */
  private long keptBytes;

  /** Plans the requests for the expected resources. Others can be read too, one request each. */
  SegmentFetcher(Fetcher fetcher, List<Resource> expected) {
    this.fetcher = fetcher;
    List<Resource> sorted = new ArrayList<>(expected);
    sorted.sort(Comparator.comparingLong(Resource::start));
    for (Resource next : sorted) {
      NavigableMap<Long, Resource> ofFile =
          requests.computeIfAbsent(next.uri(), unused -> new TreeMap<>());
      Resource last = ofFile.isEmpty() ? next : ofFile.lastEntry().getValue();
      boolean joins =
          next.start() - last.end() <= MAX_GAP_BYTES
              && next.start() - last.start() <= Limits.MAX_TEXT_BYTES / 2;
      Resource request =
          joins ? new Resource(next.uri(), last.start(), Math.max(last.end(), next.end())) : next;
      ofFile.put(request.start(), request);
    }
  }

  /** Returns a resource's bytes, or fewer if the file ends before its range does. */
  byte[] read(Resource resource) throws IOException {
    if (resource.isWholeFile()) {
      return fetcher.fetch(resource.uri());
    }
    Response response = responses.get(resource.uri());
    if (response == null || !covers(response.range(), resource)) {
      if (keptBytes > Limits.MAX_TEXT_BYTES) {
        responses.clear();
        keptBytes = 0;
      }
      response = fetch(requestFor(resource));
      keptBytes += response.bytes().length;
      responses.put(resource.uri(), response);
    }
    long origin = response.range().start();
    int end = (int) Math.max(0, Math.min(resource.end() - origin, response.bytes().length));
    return Arrays.copyOfRange(
        response.bytes(), (int) Math.min(resource.start() - origin, end), end);
  }

  private Resource requestFor(Resource resource) {
    Map.Entry<Long, Resource> planned =
        requests.getOrDefault(resource.uri(), new TreeMap<>()).floorEntry(resource.start());
    return planned != null && covers(planned.getValue(), resource) ? planned.getValue() : resource;
  }

  /** Fetches a range, or the whole file if the fetcher cannot fetch ranges. */
  private Response fetch(Resource range) throws IOException {
    Optional<byte[]> bytes = fetcher.fetchRange(range.uri(), range.start(), range.end());
    return bytes.isPresent()
        ? new Response(range, bytes.get())
        : new Response(Resource.whole(range.uri()), fetcher.fetch(range.uri()));
  }

  private static boolean covers(Resource outer, Resource inner) {
    return outer.start() <= inner.start() && inner.end() <= outer.end();
  }
}
