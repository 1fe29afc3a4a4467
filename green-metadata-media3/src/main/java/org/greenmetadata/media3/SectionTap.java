package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.common.util.TimestampAdjuster;
import androidx.media3.extractor.ExtractorInput;
import androidx.media3.extractor.ForwardingExtractorInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.ts.TsReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads the sections out of the bytes that one of Media3's extractors takes in. For the loading
 * thread.
 */
final class SectionTap implements TsReader.Listener {
  static final long LONGEST_FRAME_MICROS = 100_000;

  private static final long WRAP = 1L << 33;

  private final SectionStore store;
  private final TimestampAdjuster adjuster;
  private final TsReader reader = new TsReader(this);
  private final SectionStore.Pass pass = new SectionStore.Pass();

  /** Found before Media3 has fixed its clock. */
  private final List<Runnable> waiting = new ArrayList<>();

  private @Nullable MetadataFormat format;
  private boolean restarted;

  SectionTap(SectionStore store, TimestampAdjuster adjuster) {
    this.store = store;
    this.adjuster = adjuster;
  }

  ExtractorInput around(ExtractorInput input) {
    return new ForwardingExtractorInput(input) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        if (count > 0) {
          reader.write(buffer, offset, count);
        }
        return count;
      }
    };
  }

  /** Call it after each step of the extractor. */
  void deliver() {
    if (adjuster.getTimestampOffsetUs() != C.TIME_UNSET) {
      store.offset = adjuster.getTimestampOffsetUs();
      store.program = reader.program().orElse(store.program);
      store.videoPid = reader.videoId().orElse(store.videoPid);
      if (!restarted) {
        waiting.forEach(Runnable::run);
      }
      waiting.clear();
    }
  }

  @Override
  public void onFormat(MetadataFormat next) {
    format = next;
  }

  @Override
  public void onSample(Sample sample) {
    MetadataFormat own = Objects.requireNonNull(format);
    waiting.add(() -> store.add(sample.withTime(playerTime(sample.time())), own, pass));
  }

  @Override
  public void onPicture(long time) {
    if (!restarted && reader.timeOf(0) % WRAP != 0) {
      // Media3's times go back with the stream's, so one time now means two pictures.
      restarted = true;
      store.clear();
    }
    waiting.add(() -> pass.lastPicture = Math.max(pass.lastPicture, playerTime(time)));
  }

  /** Does what the adjuster does, but without moving it. */
  private long playerTime(long pts) {
    long near =
        TimestampAdjuster.usToNonWrappedPts(
            adjuster.getLastAdjustedTimestampUs() - adjuster.getTimestampOffsetUs());
    return TimestampAdjuster.ptsToUs(pts + WRAP * Math.round((double) (near - pts) / WRAP))
        + adjuster.getTimestampOffsetUs();
  }
}
