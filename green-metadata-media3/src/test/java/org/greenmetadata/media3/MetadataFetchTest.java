package org.greenmetadata.media3;

import static org.assertj.core.api.Assertions.assertThat;

import android.net.Uri;
import androidx.media3.datasource.DefaultDataSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.greenmetadata.media3.ItemLookup.ItemMetadata;
import org.greenmetadata.testing.Programs;
import org.junit.Assume;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.RobolectricTestRunner;

/** Checks that fetching metadata takes few requests, and never delays or stops playback. */
@RunWith(RobolectricTestRunner.class)
public class MetadataFetchTest extends PlayerTestBase {

  private Dimmer.Builder withSideFile(String name) {
    return builder().sideFiles(item -> Uri.parse(server.url(name)));
  }

  @Test
  public void aTwoHourMp4TakesARequestForEachPartThatIsNeeded() throws Exception {
    Assume.assumeTrue("slow", Programs.isFullRun());
    for (String name : List.of("moov-first.mp4", "moov-last.mp4")) {
      int before = server.requests();
      ItemMetadata metadata =
          new ItemLookup(new DefaultDataSource.Factory(activity), item -> null, null)
              .load(item(name));
      assertThat(metadata.video().timeline().samples()).hasSize(90_000);
      // The file's start, and then the moov box and the samples, at once if they end the file.
      assertThat(server.requests() - before).as(name).isEqualTo(name.contains("first") ? 3 : 2);
    }
  }

  @Test
  public void brokenMetadataIsReportedAndTheFilmPlays() throws IOException {
    byte[] whole = Files.readAllBytes(folder.resolve("a.mp4.green.mp4"));
    Files.write(folder.resolve("broken.mp4"), Arrays.copyOf(whole, whole.length / 2));
    build(withSideFile("broken.mp4"));
    start(item("plain.mp4"));
    assertThat(fetchResults).containsExactly("error");
    assertThat(playFrames(20)).allMatch(ShownFrame::isUndimmed);
  }

  @Test
  public void theFilmDoesNotWaitForTheServiceAndThenRampsDown() throws IOException {
    AtomicBoolean ready = new AtomicBoolean();
    byte[] metadata = Files.readAllBytes(folder.resolve("a.mp4.green.mp4"));
    server.route(
        "/v1/metadata",
        exchange -> {
          boolean done = ready.get();
          byte[] answer =
              done ? metadata : "{\"status\":\"analysing\"}".getBytes(StandardCharsets.UTF_8);
          exchange.sendResponseHeaders(done ? 200 : 202, answer.length);
          exchange.getResponseBody().write(answer);
        });
    build(withSideFile("v1/metadata"));
    startWithoutLookup(item("plain.mp4"));
    assertThat(playFrames(20)).allMatch(ShownFrame::isUndimmed);
    ready.set(true);
    await(() -> fetchResults.contains("found"));
    List<ShownFrame> shown = playFrames(120);
    assertThat(shown.get(3).gain()).isBetween(1.001, 1.06);
    assertDimsByMetadata(shown.subList(100, 120), TestMedia.trace("a.mp4").subList(120, 140));
  }

  @Test
  public void aServerThatNeverAnswersDelaysNothing() {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      build(
          builder()
              .sideFiles(item -> Uri.parse("http://127.0.0.1:" + silent.getLocalPort() + "/")));
      startWithoutLookup(item("plain.mp4"));
      assertThat(playFrames(20)).allMatch(ShownFrame::isUndimmed);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
