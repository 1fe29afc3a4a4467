package org.greenmetadata.media3;

import android.net.Uri;
import androidx.media3.common.C;
import androidx.media3.common.Format;
import androidx.media3.common.util.TimestampAdjuster;
import androidx.media3.extractor.Extractor;
import androidx.media3.extractor.ExtractorInput;
import androidx.media3.extractor.ExtractorOutput;
import androidx.media3.extractor.ExtractorsFactory;
import androidx.media3.extractor.ForwardingExtractor;
import androidx.media3.extractor.ForwardingExtractorOutput;
import androidx.media3.extractor.ForwardingTrackOutput;
import androidx.media3.extractor.PositionHolder;
import androidx.media3.extractor.TrackOutput;
import androidx.media3.extractor.text.DefaultSubtitleParserFactory;
import androidx.media3.extractor.ts.TsExtractor;
import androidx.media3.extractor.ts.TsPayloadReader;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * Wraps the app's extractors for progressive media, and adds a {@link SectionTap} to the extractor
 * for transport streams.
 */
final class TappingExtractors implements ExtractorsFactory {
  private final ExtractorsFactory extractors;
  private final TsPayloadReader.Factory payloadReaders;

  TappingExtractors(ExtractorsFactory extractors, TsPayloadReader.Factory payloadReaders) {
    this.extractors = extractors;
    this.payloadReaders = payloadReaders;
  }

  @Override
  public Extractor[] createExtractors() {
    return createExtractors(Uri.EMPTY, Map.of());
  }

  @Override
  public Extractor[] createExtractors(Uri uri, Map<String, List<String>> headers) {
    Extractor[] all = extractors.createExtractors(uri, headers);
    for (int i = 0; i < all.length; i++) {
      if (all[i] instanceof TsExtractor) {
        // TsExtractor does not expose its timestamp adjuster, so it is replaced with one that uses
        // ours.
        TimestampAdjuster adjuster = new TimestampAdjuster(0);
        all[i] =
            new TappedExtractor(
                new TsExtractor(
                    TsExtractor.MODE_SINGLE_PMT,
                    0,
                    new DefaultSubtitleParserFactory(),
                    adjuster,
                    payloadReaders,
                    TsExtractor.DEFAULT_TIMESTAMP_SEARCH_BYTES),
                adjuster);
      }
    }
    return all;
  }

  private static final class TappedExtractor extends ForwardingExtractor {
    private final SectionStore store = new SectionStore();
    private final TimestampAdjuster adjuster;
    private SectionTap tap;

    TappedExtractor(Extractor extractor, TimestampAdjuster adjuster) {
      super(extractor);
      this.adjuster = adjuster;
      this.tap = new SectionTap(store, adjuster);
    }

    /**
     * Puts the store into the video format's {@code customData}, in which it reaches the renderer.
     */
    @Override
    public void init(ExtractorOutput output) {
      super.init(
          new ForwardingExtractorOutput(output) {
            @Override
            public TrackOutput track(int id, int type) {
              TrackOutput track = super.track(id, type);
              return type != C.TRACK_TYPE_VIDEO
                  ? track
                  : new ForwardingTrackOutput(track) {
                    @Override
                    public void format(Format format) {
                      super.format(format.buildUpon().setCustomData(store).build());
                    }
                  };
            }
          });
    }

    @Override
    public int read(ExtractorInput input, PositionHolder seekPosition) throws IOException {
      int result = super.read(tap.wrap(input), seekPosition);
      tap.flushToStore();
      return result;
    }

    @Override
    public void seek(long position, long timeUs) {
      super.seek(position, timeUs);
      tap = new SectionTap(store, adjuster);
    }
  }
}
