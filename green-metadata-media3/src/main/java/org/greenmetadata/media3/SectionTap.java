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
 * Reads the Green Metadata sections from the bytes that one of Media3's extractors consumes, and
 * puts their samples into a {@link SectionStore}. The stream is therefore downloaded only once. For
 * the loading thread.
 */
final class SectionTap implements TsReader.Listener {
  /** Pictures further apart than this may have unread sections between them. */
  static final long LONGEST_FRAME_MICROS = 100_000;

  private static final long PTS_WRAP = 1L << 33;

  private final SectionStore store;
  private final TimestampAdjuster adjuster;
  private final TsReader reader = new TsReader(this);
  private final SectionStore.ReadPass pass = new SectionStore.ReadPass();

  /** Updates of the store that wait until Media3 has fixed the offset of its clock. */
  private final List<Runnable> pendingUpdates = new ArrayList<>();

  private @Nullable MetadataFormat format;
  private boolean restarted;

  SectionTap(SectionStore store, TimestampAdjuster adjuster) {
    this.store = store;
    this.adjuster = adjuster;
  }

  /** Returns an input that also passes the bytes read from it to this tap. */
  ExtractorInput wrap(ExtractorInput input) {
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

  /**
   * Stores what has been read, once Media3's clock is known. Call it after each read by the
   * extractor.
   */
  void flushToStore() {
    if (adjuster.getTimestampOffsetUs() != C.TIME_UNSET) {
      store.offset = adjuster.getTimestampOffsetUs();
      store.program = reader.program().orElse(store.program);
      store.videoPid = reader.videoId().orElse(store.videoPid);
      if (!restarted) {
        pendingUpdates.forEach(Runnable::run);
      }
      pendingUpdates.clear();
    }
  }

  @Override
  public void onFormat(MetadataFormat next) {
    format = next;
  }

  @Override
  public void onSample(Sample sample) {
    MetadataFormat currentFormat = Objects.requireNonNull(format);
    pendingUpdates.add(
        () -> store.add(sample.withTime(playerTime(sample.time())), currentFormat, pass));
  }

  @Override
  public void onPicture(long time) {
    if (!restarted && reader.timeOf(0) % PTS_WRAP != 0) {
      // The timestamps have restarted. Media3's times restart with them, so a time no longer
      // identifies one picture.
      restarted = true;
      store.clear();
    }
    pendingUpdates.add(
        () -> pass.lastPictureMicros = Math.max(pass.lastPictureMicros, playerTime(time)));
  }

  /**
   * Converts a PTS to the player's time as the adjuster would, but without changing the adjuster's
   * state.
   */
  private long playerTime(long pts) {
    long near =
        TimestampAdjuster.usToNonWrappedPts(
            adjuster.getLastAdjustedTimestampUs() - adjuster.getTimestampOffsetUs());
    return TimestampAdjuster.ptsToUs(pts + PTS_WRAP * Math.round((double) (near - pts) / PTS_WRAP))
        + adjuster.getTimestampOffsetUs();
  }
}
