package org.greenmetadata.media3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import android.net.Uri;
import androidx.media3.common.MediaItem;
import androidx.media3.database.StandaloneDatabaseProvider;
import androidx.media3.datasource.DataSource;
import androidx.media3.datasource.DataSourceUtil;
import androidx.media3.datasource.DataSpec;
import androidx.media3.datasource.DefaultDataSource;
import androidx.media3.datasource.cache.CacheDataSource;
import androidx.media3.datasource.cache.NoOpCacheEvictor;
import androidx.media3.datasource.cache.SimpleCache;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.concurrent.atomic.AtomicInteger;
import org.greenmetadata.Timeline;
import org.greenmetadata.isobmff.Mp4File;
import org.junit.After;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;

/** Looks metadata up through Media3's real data sources, also through its cache. */
@RunWith(RobolectricTestRunner.class)
public class ItemLookupTest extends PlayerTestBase {
  @Rule public final TemporaryFolder cacheFolder = new TemporaryFolder();

  private final AtomicInteger asked = new AtomicInteger();
  private StandaloneDatabaseProvider database;
  private SimpleCache cache;

  @After
  public void releaseCache() {
    if (cache != null) {
      cache.release();
      database.close();
    }
  }

  private DataSource.Factory plain() {
    return new DefaultDataSource.Factory(activity);
  }

  private DataSource.Factory cached() {
    database = new StandaloneDatabaseProvider(activity);
    cache = new SimpleCache(cacheFolder.getRoot(), new NoOpCacheEvictor(), database);
    return new CacheDataSource.Factory().setCache(cache).setUpstreamDataSourceFactory(plain());
  }

  private static Timeline load(DataSource.Factory sources, MediaItem item, Uri sideFile)
      throws IOException {
    return new ItemLookup(sources, any -> sideFile, null).load(item).video().timeline();
  }

  private Timeline stored(String name) throws IOException {
    try (Mp4File file = Mp4File.open(folder.resolve(name))) {
      return file.read().orElseThrow();
    }
  }

  /** Answers as the service does: 202 at first, and then the metadata. */
  private Uri service() throws IOException {
    byte[] metadata = Files.readAllBytes(folder.resolve("a.mp4.green.mp4"));
    server.route(
        "/v1/metadata",
        exchange -> {
          boolean done = asked.incrementAndGet() > 1;
          byte[] answer =
              done ? metadata : "{\"status\":\"analysing\"}".getBytes(StandardCharsets.UTF_8);
          if (!done) {
            exchange.getResponseHeaders().set("Retry-After", "1");
          }
          exchange.sendResponseHeaders(done ? 200 : 202, answer.length);
          exchange.getResponseBody().write(answer);
        });
    return Uri.parse(server.url("v1/metadata"));
  }

  @Test
  public void theCacheKeepsTheServicesResultAndNotIts202() throws IOException {
    DataSource.Factory sources = cached();
    Uri service = service();
    for (int play = 0; play < 2; play++) {
      assertThat(load(sources, item("plain.mp4"), service)).isEqualTo(stored("a.mp4.green.mp4"));
      assertThat(asked).hasValue(2);
    }
    assertThat(cache.getKeys()).containsExactly(service.toString());
    assertThat(cache.getCacheSpace()).isEqualTo(Files.size(folder.resolve("a.mp4.green.mp4")));
  }

  @Test
  public void a202ThatIsAlreadyCachedIsBypassed() throws IOException {
    DataSource.Factory sources = cached();
    Uri service = service();
    DataSource earlierRelease = sources.createDataSource();
    earlierRelease.open(new DataSpec(service));
    DataSourceUtil.readToEnd(earlierRelease);
    earlierRelease.close();
    assertThat(cache.getCacheSpace()).isPositive();
    assertThat(load(sources, item("plain.mp4"), service)).isEqualTo(stored("a.mp4.green.mp4"));
  }

  @Test
  public void aCachedMp4NeedsNoServerTheSecondTime() throws IOException {
    DataSource.Factory sources = cached();
    MediaItem item = item("a.mp4").buildUpon().setCustomCacheKey("film").build();
    DataSource player = sources.createDataSource();
    player.open(new DataSpec.Builder().setUri(server.url("a.mp4")).setKey("film").build());
    DataSourceUtil.readToEnd(player);
    player.close();
    int before = server.requests();
    assertThat(load(sources, item, null)).isEqualTo(stored("a.mp4"));
    assertThat(server.requests()).isEqualTo(before);
  }

  @Test
  public void anEmptyCacheAndALocalFileGiveTheSameTimeline() throws IOException {
    assertThat(load(cached(), item("a.mp4"), null)).isEqualTo(stored("a.mp4"));
    MediaItem local = MediaItem.fromUri(Uri.fromFile(folder.resolve("a.mp4").toFile()));
    assertThat(load(plain(), local, null)).isEqualTo(stored("a.mp4"));
  }

  @Test
  public void aServerThatIgnoresRangesIsReadOnce() throws IOException {
    byte[] film = Files.readAllBytes(folder.resolve("a.mp4"));
    server.route(
        "/whole.mp4",
        exchange -> {
          asked.incrementAndGet();
          exchange.sendResponseHeaders(200, film.length);
          exchange.getResponseBody().write(film);
        });
    assertThat(load(plain(), item("whole.mp4"), null)).isEqualTo(stored("a.mp4"));
    assertThat(asked).as("a range that is dropped unread, and the file").hasValue(2);
  }

  @Test
  public void aPlaylistFromAServerCannotNameALocalFile() {
    String master =
        "#EXTM3U\n#EXT-X-SESSION-DATA:DATA-ID=\"org.greenmetadata.track\",VALUE=\""
            + folder.resolve("a.mp4.green.mp4").toUri()
            + "\"\n#EXT-X-STREAM-INF:BANDWIDTH=1\nv.m3u8\n";
    server.route(
        "/local.m3u8",
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write(master.getBytes(StandardCharsets.UTF_8));
        });
    assertThatThrownBy(() -> load(plain(), item("local.m3u8"), null))
        .hasMessageContaining("a server may name only http and https");
  }

  @Test
  public void anErrorHasNoToken() {
    assertThatThrownBy(() -> load(plain(), item("missing.mp4?token=secret"), null))
        .hasMessage("the server answered 404: no such file")
        .hasNoCause();
  }
}
