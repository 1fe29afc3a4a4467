package org.greenmetadata.client.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.GZIPOutputStream;
import org.greenmetadata.client.Fetcher;
import org.greenmetadata.client.Fetcher.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Reads a file from simulated servers, and compares each read with the file's own bytes. */
class RemoteFileTest {
  private static final URI ADDRESS = URI.create("http://server.example/file");

  /** The ways in which servers answer a request for a range. */
  enum Habit {
    EXACT,
    IGNORES_RANGES,
    NO_LENGTH,
    NO_TOTAL,
    SHORTER,
    WHOLE_BLOCKS,
    COMPRESSES,
    COMPRESSED_RANGES,
    BREAKS_OFF
  }

  private final byte[] file = new byte[300_000];
  private final List<String> ranges = new ArrayList<>();
  private final AtomicLong kept = new AtomicLong();

  RemoteFileTest() {
    new Random(1).nextBytes(file);
  }

  private Response answer(Habit habit, String range) throws IOException {
    ranges.add(range);
    Map<String, List<String>> headers = new HashMap<>();
    byte[] body = file;
    if (habit == Habit.COMPRESSES || habit == Habit.COMPRESSED_RANGES) {
      ByteArrayOutputStream compressed = new ByteArrayOutputStream();
      try (GZIPOutputStream out = new GZIPOutputStream(compressed)) {
        out.write(file);
      }
      body = compressed.toByteArray();
      headers.put("Content-Encoding", List.of("gzip"));
    }
    boolean whole =
        range == null
            || List.of(Habit.IGNORES_RANGES, Habit.NO_LENGTH, Habit.COMPRESSES).contains(habit);
    if (!whole) {
      String[] bounds = range.split("[=-]", -1);
      int from = Integer.parseInt(bounds[1]);
      int to = (int) Math.min(body.length, Long.parseLong(bounds[2]) + 1);
      if (from >= body.length) {
        return new Response(
            ADDRESS,
            416,
            Map.of("Content-Range", List.of("bytes */" + body.length)),
            new ByteArrayInputStream(new byte[0]));
      }
      to = habit == Habit.SHORTER ? Math.min(to, from + 5000) : to;
      if (habit == Habit.WHOLE_BLOCKS) {
        from -= from % 30_000;
        to = Math.min(body.length, to + 30_000);
      }
      headers.put(
          "Content-Range",
          List.of(
              "bytes "
                  + from
                  + "-"
                  + (to - 1)
                  + "/"
                  + (habit == Habit.NO_TOTAL ? "*" : body.length)));
      body = Arrays.copyOfRange(body, from, to);
    }
    if (habit != Habit.NO_LENGTH) {
      headers.put("Content-Length", List.of(Integer.toString(body.length)));
    }
    int sent = habit == Habit.BREAKS_OFF && ranges.size() % 8 == 2 ? body.length / 2 : body.length;
    return new Response(
        ADDRESS, whole ? 200 : 206, headers, new ByteArrayInputStream(body, 0, sent));
  }

  private RemoteFile open(Fetcher fetcher) {
    BlockStore store = BlockStore.inMemory();
    BlockStore counting =
        new BlockStore() {
          @Override
          public void put(long position, ByteBuffer bytes) throws IOException {
            kept.addAndGet(bytes.remaining());
            store.put(position, bytes);
          }

          @Override
          public void get(long position, ByteBuffer target) throws IOException {
            store.get(position, target);
          }
        };
    return new Downloader(fetcher, ADDRESS, RequestHeaders.NONE, Allowance.forMedia())
        .open(ADDRESS, counting);
  }

  private RemoteFile open(Habit habit) {
    return open((address, headers) -> answer(habit, headers.get("Range")));
  }

  @ParameterizedTest
  @EnumSource
  void everyReadGivesTheFilesBytesAndEachByteIsKeptOnce(Habit habit) throws IOException {
    for (int seed = 0; seed < (habit == Habit.BREAKS_OFF ? 1 : 10); seed++) {
      Random random = new Random(seed);
      kept.set(0);
      try (RemoteFile remote = open(habit)) {
        for (int read = 0; read < 10; read++) {
          int start = random.nextInt(file.length + 1);
          int end = start + random.nextInt(40_000);
          assertThat(remote.read(start, end))
              .as("seed %d", seed)
              .isEqualTo(Arrays.copyOfRange(file, start, Math.min(end, file.length)));
        }
        assertThat(Channels.newInputStream(remote.channel()).readAllBytes()).isEqualTo(file);
      }
      assertThat(kept).hasValue(file.length);
    }
  }

  @Test
  void requestsGrowWhileTheFileIsReadInOrder() throws IOException {
    Channels.newInputStream(open(Habit.EXACT).channel()).readAllBytes();
    assertThat(ranges).hasSizeLessThanOrEqualTo(5);
  }

  @Test
  void aDownloadThatBreaksOffGoesOnWhereItStopped() throws IOException {
    RemoteFile remote = open(Habit.BREAKS_OFF);
    remote.head();
    remote.prefetch(100_000, 200_000);
    // Half of the range arrives, of which three buffers of 16,384 bytes are whole.
    assertThat(ranges)
        .containsExactly("bytes=0-16383", "bytes=100000-199999", "bytes=149152-199999");
  }

  @Test
  void anotherRangeThanWasAskedForIsRefused() {
    RemoteFile remote = open((address, headers) -> answer(Habit.EXACT, "bytes=500-999"));
    assertThatThrownBy(remote::head)
        .hasMessage("the server sent another byte range than was asked for");
  }

  @Test
  void anExpiredRedirectIsFollowedAgain() throws IOException {
    List<String> asked = new ArrayList<>();
    RemoteFile remote =
        open(
            (address, headers) -> {
              asked.add(address.getPath());
              ByteArrayInputStream none = new ByteArrayInputStream(new byte[0]);
              if (address.equals(ADDRESS)) {
                return new Response(
                    address, 302, Map.of("Location", List.of("signed" + asked.size())), none);
              }
              Response range = answer(Habit.EXACT, headers.get("Range"));
              return asked.size() == 3
                  ? new Response(address, 403, Map.of(), none)
                  : new Response(
                      address,
                      206,
                      Map.of("Content-Range", List.of(range.header("Content-Range").orElseThrow())),
                      range.body());
            });
    remote.head();
    assertThat(remote.read(100_000, 100_010)).isEqualTo(Arrays.copyOfRange(file, 100_000, 100_010));
    assertThat(asked).containsExactly("/file", "/signed1", "/signed1", "/file", "/signed4");
  }
}
