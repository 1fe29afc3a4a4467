package org.greenmetadata.isobmff.internal.dash;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.MissingInput;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Uris;
import org.greenmetadata.isobmff.internal.presentation.ListedFile;

/**
 * Finds the files of a DASH manifest on disk. Where the manifest names a server, such as a CDN in a
 * {@code BaseURL}, the caller gives the folder that holds the files below that address.
 */
public final class Folders implements ManifestFiles {
  static final Folders NONE = new Folders(Map.of());

  /** The given folders, each by its address without the scheme and with a final slash. */
  private final Map<String, Path> byAddress = new TreeMap<>(Comparator.reverseOrder());

  public Folders(Map<URI, Path> folders) {
    folders.forEach(
        (address, folder) ->
            byAddress.put(
                text(URI.create("file:/").resolve(address)).replaceFirst("/?$", "/"),
                folder.toAbsolutePath().normalize()));
  }

  /** Returns whether an address is mapped to a local folder. */
  boolean isMapped(URI address) {
    return byAddress.keySet().stream().anyMatch(text(address)::startsWith);
  }

  /** Returns the file that an address stands for, and refuses a server's that has no folder. */
  Path pathOf(URI address) throws GreenMetadataException {
    String text = text(address);
    try {
      // In reverse order, the longest of the addresses that fit comes first.
      for (Map.Entry<String, Path> folder : byAddress.entrySet()) {
        if (text.startsWith(folder.getKey())) {
          Path file =
              folder.getValue().resolve(text.substring(folder.getKey().length())).normalize();
          if (!file.startsWith(folder.getValue())) {
            throw new GreenMetadataException(
                quoted(address) + " leads out of " + folder.getValue());
          }
          return file;
        }
      }
      if (!"file".equalsIgnoreCase(address.getScheme())
          || address.getRawAuthority() != null
          || address.getPath() == null) {
        throw MissingInput.FOLDER_FOR_ADDRESS.refusal(
            "the remote address "
                + quoted(address)
                + " is not supported: segments must be on disk, in a folder that is given for the address");
      }
      return Paths.get(new URI("file", null, address.getPath(), null));
    } catch (URISyntaxException | IllegalArgumentException e) {
      throw new GreenMetadataException(quoted(address) + " is not a valid file name");
    }
  }

  /** Returns an address for a message, without a query that may hold a token. */
  private static String quoted(URI address) {
    return Text.quote(Uris.withoutSecrets(address.toString()));
  }

  /** Returns an address's host and path, without the scheme, which a manifest may leave out. */
  private static String text(URI address) {
    return (address.getAuthority() == null
            ? ""
            : "//" + address.getAuthority().toLowerCase(Locale.ROOT))
        + address.getPath();
  }

  @Override
  public ListedFile fileAt(URI address) throws GreenMetadataException {
    return new ListedFile.OnDisk(pathOf(address));
  }

  @Override
  public byte[] fetch(URI address) throws IOException {
    Path file = pathOf(address);
    if (!Files.isRegularFile(file)) {
      throw new GreenMetadataException(file + " is missing");
    }
    return Text.readBytes(file);
  }
}
