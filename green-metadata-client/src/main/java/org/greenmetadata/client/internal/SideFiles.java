package org.greenmetadata.client.internal;

import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import org.greenmetadata.internal.Carriage;
import org.greenmetadata.internal.SideFile;
import org.greenmetadata.internal.Text;

/**
 * Finds a video's side file: a file next to the video that holds only its metadata. The side file's
 * name is the video's name, with its extension, followed by a suffix.
 */
public final class SideFiles {
  private SideFiles() {}

  /** Returns the address of a video's side file. An MP4 side file is preferred to a JSON one. */
  public static Optional<URI> find(Storage storage, URI video, boolean takesJson)
      throws IOException {
    String path = String.valueOf(video.getRawPath());
    // An address such as /videos/17 names no file, and /videos/17.json may be an unrelated API.
    if (storage.isRemote() && !path.matches(".*\\.\\w+")) {
      return Optional.empty();
    }
    // Some servers answer every unknown name with a page, so on a server the content decides.
    URI mp4 = Addresses.withPath(video, path + SideFile.MP4_SUFFIX);
    if (storage.exists(mp4) && (!storage.isRemote() || Carriage.isMp4(storage.open(mp4).head()))) {
      return Optional.of(mp4);
    }
    URI json = Addresses.withPath(video, path + SideFile.JSON_SUFFIX);
    return takesJson
            && storage.exists(json)
            && (!storage.isRemote()
                || Text.decode(storage.open(json).head()).contains("\"green-metadata\""))
        ? Optional.of(json)
        : Optional.empty();
  }
}
