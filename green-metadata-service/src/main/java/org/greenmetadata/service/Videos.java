package org.greenmetadata.service;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.greenmetadata.internal.Digests;
import org.greenmetadata.internal.Text;

/**
 * Resolves a request's video name to a file in the media folder, or to a URL on an origin that the
 * operator has allowed. Any other name is refused.
 */
final class Videos {
  private static final Pattern URL = Pattern.compile("(?s)[a-zA-Z][a-zA-Z0-9+.-]*://.*");

  /** An origin is asked at most this often whether a video has changed. */
  private static final long FRESH_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Path root;
  private final Set<String> origins;
  private final long maxDownloadBytes;
  private final Map<URI, Checked> recent = new ConcurrentHashMap<>();

  private record Checked(RemoteVideo video, long nanos) {}

  Videos(Path realRoot, Set<String> origins, long maxDownloadBytes) {
    this.root = realRoot;
    this.origins = origins;
    this.maxDownloadBytes = maxDownloadBytes;
  }

  Video find(String name) {
    return URL.matcher(name).matches() ? remote(name) : local(name);
  }

  private Video local(String name) {
    // Every failure gets the same answer, so a client learns nothing about files outside the
    // folder.
    Refusal missing =
        new Refusal(404, "there is no video " + Text.quote(name) + " in the media folder");
    try {
      Path relative = Path.of(name).normalize();
      if (relative.getRoot() != null || relative.startsWith("..")) {
        throw missing;
      }
      Path file = root.resolve(relative).toRealPath();
      if (!file.startsWith(root) || !Files.isRegularFile(file)) {
        throw missing;
      }
      return new LocalVideo(file, LocalVideo.keyOf(file));
    } catch (IOException | InvalidPathException e) {
      throw missing;
    }
  }

  private Video remote(String name) {
    URI address;
    try {
      address = new URI(name);
    } catch (URISyntaxException e) {
      throw new Refusal(400, Text.quote(name) + " is not a valid URL");
    }
    String origin = RemoteVideo.originOf(address);
    if (origin == null || !origins.contains(origin)) {
      throw new Refusal(403, "the operator has not listed the origin of " + Text.quote(name));
    }
    long now = System.nanoTime();
    Checked checked = recent.get(address);
    if (checked == null || now - checked.nanos() > FRESH_NANOS) {
      recent.values().removeIf(old -> now - old.nanos() > FRESH_NANOS);
      checked = new Checked(RemoteVideo.check(address, maxDownloadBytes), now);
      recent.put(address, checked);
    }
    return checked.video();
  }

  private record LocalVideo(Path file, String key) implements Video {
    static String keyOf(Path file) throws IOException {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      // A copy can keep size and modification time, but not the inode's change time.
      Object changed =
          file.getFileSystem().supportedFileAttributeViews().contains("unix")
              ? Files.getAttribute(file, "unix:ctime")
              : "";
      return Digests.of(
          file.toString(), attributes.size() + " " + attributes.lastModifiedTime() + " " + changed);
    }

    @Override
    public String name() {
      return file.toString();
    }

    @Override
    public SeekableByteChannel open(Path scratch) throws IOException {
      // A link may have been put into the path while the video waited in the queue.
      if (!file.toRealPath().equals(file)) {
        throw new NoSuchFileException(file.toString());
      }
      return FileChannel.open(file, StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS);
    }

    @Override
    public boolean isUnchanged() {
      try {
        return keyOf(file).equals(key);
      } catch (IOException e) {
        return false;
      }
    }
  }
}
