package org.greenmetadata.client.internal;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.List;
import org.greenmetadata.client.internal.DownloadException.Kind;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.isobmff.internal.boxes.JoinedChannel;
import org.jspecify.annotations.Nullable;

/**
 * A file on a server, fetched by byte ranges as far as it is read. It keeps what it has fetched,
 * resumes a download that breaks off, and refuses to mix two versions of the file. Thread-safe.
 */
public final class RemoteFile implements StoredFile, Closeable {
  /**
   * In bytes. A smaller request would be no faster, since the round trip takes most of the time.
   */
  private static final int SMALLEST_REQUEST = 4096;

  private static final int LARGEST_READ_AHEAD = 8 << 20;

  /**
   * A download that has advanced this far since its last failure gets all its retries again. This
   * is also the step for reading a file of unknown size, and the most bytes to skip in an open
   * range rather than send a new request.
   */
  private static final int PROGRESS_BYTES = 1 << 16;

  private final Downloader downloader;
  private final URI address;
  private final BlockStore store;
  private final ByteRanges fetched = new ByteRanges();

  private URI finalAddress;
  private long size = Transfer.UNKNOWN;
  private String entityTag = "";
  private String lastModified = "";
  private boolean readsAhead = true;
  private long readAhead = SMALLEST_REQUEST;
  private long lastReadEnd = -1;

  /** Stays open between reads only if the server sends more than was asked for. */
  private @Nullable Transfer transfer;

  /** Allocated only while a request is open, since a presentation has thousands of files. */
  private byte[] buffer = {};

  private Downloader.@Nullable Document document;

  RemoteFile(Downloader downloader, URI address, BlockStore store) {
    this.downloader = downloader;
    this.address = address;
    this.finalAddress = address;
    this.store = store;
  }

  /** Sets whether requests grow while the file is read in order. They do by default. */
  public synchronized void setReadsAhead(boolean readsAhead) {
    this.readsAhead = readsAhead;
  }

  @Override
  public synchronized Downloader.Document whole() throws IOException {
    if (document == null) {
      document =
          fetched.nextAbsent(0) == size && size <= Limits.MAX_TEXT_BYTES
              ? new Downloader.Document(finalAddress, read(0, size))
              : downloader.get(address);
    }
    return document;
  }

  /** Returns the file's size. If the server does not state that, the file is read to its end. */
  public synchronized long size() throws IOException {
    if (size == Transfer.UNKNOWN) {
      prefetch(0, Limits.HEAD_BYTES);
    }
    while (size == Transfer.UNKNOWN) {
      long end = fetched.nextAbsent(0);
      downloader.allowance.spendUnwanted(PROGRESS_BYTES);
      prefetch(end, end + PROGRESS_BYTES);
    }
    return size;
  }

  @Override
  public synchronized byte[] read(long start, long end) throws IOException {
    long boundedEnd = start + Math.min(end - start, Limits.MAX_TEXT_BYTES + 1L);
    prefetch(start, boundedEnd);
    ByteBuffer bytes =
        ByteBuffer.allocate((int) (Math.min(boundedEnd, fetched.nextAbsent(start)) - start));
    while (bytes.hasRemaining()) {
      store.get(start + bytes.position(), bytes);
    }
    return bytes.array();
  }

  /** Returns a new channel with its own position. Closing it leaves this file open. */
  @Override
  public SeekableByteChannel channel() throws IOException {
    return new JoinedChannel(List.of(this::readInto), new long[] {size()});
  }

  /** Fetches a range that is about to be read, in one request if none of it is here yet. */
  @Override
  public synchronized void prefetch(long start, long end) throws IOException {
    Retries retries = downloader.newRetries();
    long lastFailure = start;
    for (long at = fetched.nextAbsent(start); at < clamp(end); at = fetched.nextAbsent(at)) {
      int count;
      try {
        count = receive(at, Math.min(clamp(end), fetched.nextPresent(at)), retries);
      } catch (IOException e) {
        close();
        DownloadException failure = downloader.failure(address, e);
        boolean wasRedirected = !finalAddress.equals(address);
        finalAddress = address;
        if (at - lastFailure >= PROGRESS_BYTES) {
          retries.reset();
        }
        lastFailure = at;
        // A redirect's target may have expired. If that target is refused or missing, the
        // original address is requested again at once, to get a new redirect.
        if (!wasRedirected
            || (failure.kind() != Kind.FORBIDDEN && failure.kind() != Kind.MISSING)) {
          retries.after(failure);
        }
        continue;
      }
      keep(count);
    }
  }

  /** Ends any request that is still open. */
  @Override
  public synchronized void close() {
    if (transfer != null) {
      transfer.close();
      transfer = null;
      buffer = new byte[0];
    }
  }

  private synchronized int readInto(long position, ByteBuffer target) throws IOException {
    if (fetched.nextAbsent(position) == position) {
      boolean isInOrder = readsAhead && position == lastReadEnd;
      readAhead = isInOrder ? Math.min(LARGEST_READ_AHEAD, 4 * readAhead) : SMALLEST_REQUEST;
      long end = position + Math.max(readAhead, target.remaining());
      lastReadEnd = Math.min(end, fetched.nextPresent(position));
      prefetch(position, lastReadEnd);
    }
    long available = fetched.nextAbsent(position) - position;
    if (available == 0) {
      throw downloader.failure(address, new EOFException());
    }
    ByteBuffer part = target.slice();
    // Android 8 has these setters on Buffer only.
    ((Buffer) part).limit((int) Math.min(part.remaining(), available));
    store.get(position, part);
    ((Buffer) target).position(target.position() + part.position());
    return part.position();
  }

  /**
   * Reads the response's next bytes into the buffer, and returns their number. Sends a request for
   * the range first, unless an open response will reach {@code start}. The bytes may lie before
   * {@code start}, as when the server ignores ranges.
   */
  private int receive(long start, long end, Retries retries) throws IOException {
    if (transfer != null
        && (transfer.isFinished()
            || transfer.position() > start
            || (transfer.isRange && start - transfer.position() > PROGRESS_BYTES))) {
      close();
    }
    if (transfer == null) {
      downloader.allowance.checkRoomFor(size == Transfer.UNKNOWN ? 0 : end - start);
      transfer = downloader.request(finalAddress, start, end, retries);
      buffer = new byte[Downloader.BUFFER_BYTES];
      checkVersion(transfer);
      finalAddress = transfer.address;
      if (transfer.isFinished() && transfer.isRange) {
        // The status 416 says that the file ends at or before this position.
        setSize(size == Transfer.UNKNOWN || size > start ? start : size);
        return 0;
      }
    }
    if (transfer.position() < start) {
      downloader.allowance.checkUnwanted(start - transfer.position());
    }
    long position = transfer.position();
    int count = transfer.read(buffer);
    if (count < 0) {
      setSize(position);
      return 0;
    }
    downloader.allowance.spendUnwanted(Math.max(0, Math.min(count, start - position)));
    return count;
  }

  /** Stores those of the bytes just received that are new. */
  private void keep(int count) throws IOException {
    if (transfer == null) {
      return;
    }
    long end = transfer.position();
    long start = end - count;
    for (long at = fetched.nextAbsent(start); at < end; at = fetched.nextAbsent(at)) {
      int length = (int) (Math.min(end, fetched.nextPresent(at)) - at);
      store.put(at, ByteBuffer.wrap(buffer, (int) (at - start), length));
      fetched.add(at, at + length);
    }
    if (count == 0 || transfer.isFinished()) {
      close();
    }
  }

  private void checkVersion(Transfer response) throws DownloadException {
    entityTag = unchanged(entityTag, response.entityTag);
    lastModified = unchanged(lastModified, response.lastModified);
    if (response.fileSize != Transfer.UNKNOWN) {
      setSize(response.fileSize);
    }
  }

  private void setSize(long stated) throws DownloadException {
    if (size != Transfer.UNKNOWN && size != stated) {
      throw changed();
    }
    size = stated;
  }

  private long clamp(long position) {
    return size == Transfer.UNKNOWN ? position : Math.min(position, size);
  }

  /** Returns the value of a validator, which a response need not repeat but must not change. */
  private static String unchanged(String known, String stated) throws DownloadException {
    if (!known.isEmpty() && !stated.isEmpty() && !known.equals(stated)) {
      throw changed();
    }
    return known.isEmpty() ? stated : known;
  }

  private static DownloadException changed() {
    return new DownloadException(Kind.CHANGED, "the file changed on the server while it was read");
  }
}
