package org.greenmetadata.media3;

import android.net.Uri;
import androidx.media3.common.C;
import androidx.media3.datasource.DataSource;
import androidx.media3.datasource.DataSpec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.isobmff.dash.DashReader;

/** Fetches through the app's own data sources. */
final class Downloads implements DashReader.Fetcher {
  /** The metadata of a long film has a few megabytes. */
  static final int MAX_BYTES = 64 << 20;

  private final DataSource.Factory sources;

  Downloads(DataSource.Factory sources) {
    this.sources = sources;
  }

  @Override
  public byte[] fetch(URI address) throws IOException {
    return fetch(new DataSpec(Uri.parse(address.toString())));
  }

  @Override
  public Optional<byte[]> fetchRange(URI address, long start, long end) throws IOException {
    return Optional.of(
        fetch(
            new DataSpec(
                Uri.parse(address.toString()),
                start,
                end == Long.MAX_VALUE ? C.LENGTH_UNSET : end - start)));
  }

  /** Returns where an address leads after redirects, and its bytes. */
  Map.Entry<URI, byte[]> follow(Uri address) throws IOException {
    DataSource source = sources.createDataSource();
    try {
      source.open(new DataSpec(address));
      return Map.entry(
          URI.create(String.valueOf(source.getUri()).replace(" ", "%20")), readAll(source));
    } finally {
      source.close();
    }
  }

  byte[] fetch(DataSpec request) throws IOException {
    DataSource source = sources.createDataSource();
    try {
      source.open(request);
      return readAll(source);
    } finally {
      source.close();
    }
  }

  static void checkWanted(long bytesSoFar) throws IOException {
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException("the item is no longer played");
    }
    if (bytesSoFar > MAX_BYTES) {
      throw new GreenMetadataException(
          "finding the metadata would take more than " + (MAX_BYTES >> 20) + " MiB");
    }
  }

  private static byte[] readAll(DataSource source) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] block = new byte[8192];
    for (int count = 0;
        count != C.RESULT_END_OF_INPUT;
        count = source.read(block, 0, block.length)) {
      bytes.write(block, 0, count);
      checkWanted(bytes.size());
    }
    return bytes.toByteArray();
  }
}
