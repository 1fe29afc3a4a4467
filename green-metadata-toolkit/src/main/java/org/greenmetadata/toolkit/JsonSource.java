package org.greenmetadata.toolkit;

import java.io.InputStream;
import java.nio.channels.Channels;
import org.greenmetadata.Timeline;
import org.greenmetadata.json.TimelineJson;

/** A JSON file with metadata alone. */
final class JsonSource extends Source {
  JsonSource(Input input, JobOptions options) {
    super(input, FileKind.JSON, options);
  }

  @Override
  boolean hasMetadata() {
    return true;
  }

  @Override
  boolean hasPictures() {
    return false;
  }

  @Override
  Timeline ownMetadata() throws FileException {
    input.download();
    return FileException.on(
        name,
        () -> {
          try (InputStream in = Channels.newInputStream(input.channels().run())) {
            return TimelineJson.read(in);
          }
        });
  }

  @Override
  VideoSource video() throws FileException {
    throw new FileException(
        name,
        FileException.Problem.BAD_DATA,
        "is JSON, not a video; inspect, extract, simulate and report take metadata alone");
  }
}
