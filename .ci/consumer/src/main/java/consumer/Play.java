package consumer;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Path;
import org.greenmetadata.Timeline;
import org.greenmetadata.client.MetadataClient;
import org.greenmetadata.isobmff.Mp4File;
import org.greenmetadata.player.PowerOptimizer;

/** Finds, writes and plays metadata, as a project outside this build would. */
public final class Play {
  private Play() {}

  public static void main(String[] args) throws IOException {
    try (Mp4File file = Mp4File.open(Path.of(args[0]))) {
      Timeline timeline = MetadataClient.builder().build().find(args[0]).timeline().orElseThrow();
      ByteArrayOutputStream copy = new ByteArrayOutputStream();
      file.write(timeline, Channels.newChannel(copy));
      if (!Mp4File.open(copy.toByteArray()).read().orElseThrow().equals(timeline)) {
        throw new AssertionError("the copy differs");
      }
      System.out.println(PowerOptimizer.builder().build(timeline).update(0));
    }
  }
}
