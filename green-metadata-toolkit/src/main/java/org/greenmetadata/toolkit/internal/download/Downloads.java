package org.greenmetadata.toolkit.internal.download;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.LongConsumer;
import org.greenmetadata.client.Fetcher;
import org.greenmetadata.client.internal.Allowance;
import org.greenmetadata.client.internal.BlockStore;
import org.greenmetadata.client.internal.Downloader;
import org.greenmetadata.client.internal.RemoteStorage;
import org.greenmetadata.client.internal.RequestHeaders;
import org.greenmetadata.isobmff.internal.presentation.FileRange;

/**
 * All that is downloaded for one address that a user has named: the file itself, its side file, or
 * the playlists and segments of a presentation. The bytes are kept until {@link #close}, and the
 * long downloads report their progress. Not thread-safe.
 */
public final class Downloads implements Closeable {
  /** Work that may download. */
  public interface Work<T> {
    T run() throws IOException;
  }

  private final Spool spool = Spool.inTemporaryFolder();
  private final RemoteStorage storage;
  private final DoubleConsumer progress;

  private long bytesReceived;

  /** Is told how far into its file each arriving block reaches, in bytes. */
  private LongConsumer arrivalListener = position -> {};

  /**
   * Sends no request yet.
   *
   * @param headers go only to the origin of the named address
   * @param progress is told the share done of each long download, 0 to 1
   */
  public Downloads(URI named, RequestHeaders headers, DoubleConsumer progress) {
    this.progress = progress;
    this.storage =
        new RemoteStorage(
            new Downloader(Fetcher.http(), named, headers, Allowance.forMedia()), this::newStore);
  }

  /** Returns the downloaded files as the storage that the client module's readers take. */
  public RemoteStorage storage() {
    return storage;
  }

  /** Returns the file at an address, without sending a request. */
  public ServerFile fileAt(URI address) {
    return new ServerFile(this, address);
  }

  /** Downloads all of a file that is not here yet, and reports the progress. */
  public void fetchWhole(ServerFile file) throws IOException {
    long size = file.size();
    spool.checkCanHold(size);
    reportingPositionIn(
        file,
        () -> {
          file.stored().prefetch(0, size);
          return true;
        });
  }

  /** Does work that reads a file, and reports as its progress how far into the file it has got. */
  public <T> T reportingPositionIn(ServerFile file, Work<T> work) throws IOException {
    double size = (double) file.size();
    return withArrivalListener(position -> progress.accept(position / size), work);
  }

  /**
   * Does work that reads parts of a file, and reports as its progress the share of the file that it
   * has downloaded.
   */
  public <T> T reportingBytesOf(ServerFile file, Work<T> work) throws IOException {
    double size = (double) file.size();
    long before = bytesReceived;
    return withArrivalListener(position -> progress.accept((bytesReceived - before) / size), work);
  }

  /**
   * Downloads segments, and reports the progress by their number. Byte ranges that follow each
   * other in one file take a single request.
   */
  public void fetchSegments(List<FileRange> segments) throws IOException {
    double total = segments.size();
    for (int next = 0; next < segments.size(); ) {
      int done = next;
      FileRange first = segments.get(next++);
      while (next < segments.size()
          && segments.get(next).source().equals(first.source())
          && segments.get(next).start() == segments.get(next - 1).end()) {
        next++;
      }
      int count = next - done;
      long end = segments.get(next - 1).end();
      ServerFile file = (ServerFile) first.source();
      // A size costs a request, so it is asked only for a file that is 1 % or more of the work.
      long knownEnd = end == FileRange.FILE_END && 100 * count >= total ? file.size() : end;
      double length = (double) (knownEnd - first.start());
      withArrivalListener(
          position -> {
            double share = Math.max(0, Math.min(1, (position - first.start()) / length));
            progress.accept((done + count * share) / total);
          },
          () -> {
            file.stored().prefetch(first.start(), end);
            return true;
          });
      // A small file arrives whole when its size is asked, before the listener is set.
      progress.accept(next / total);
    }
  }

  /** Ends any open request, and deletes the temporary file. */
  @Override
  public void close() throws IOException {
    storage.close();
    spool.close();
  }

  private <T> T withArrivalListener(LongConsumer listener, Work<T> work) throws IOException {
    LongConsumer outer = arrivalListener;
    arrivalListener = listener;
    try {
      return work.run();
    } finally {
      arrivalListener = outer;
    }
  }

  private BlockStore newStore() {
    BlockStore store = spool.newStore();
    return new BlockStore() {
      @Override
      public void put(long position, ByteBuffer bytes) throws IOException {
        long end = position + bytes.remaining();
        store.put(position, bytes);
        bytesReceived += end - position;
        arrivalListener.accept(end);
      }

      @Override
      public void get(long position, ByteBuffer target) throws IOException {
        store.get(position, target);
      }
    };
  }
}
