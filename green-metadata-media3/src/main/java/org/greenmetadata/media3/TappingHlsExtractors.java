package org.greenmetadata.media3;

import android.net.Uri;
import androidx.media3.common.C;
import androidx.media3.common.Format;
import androidx.media3.common.util.TimestampAdjuster;
import androidx.media3.exoplayer.analytics.PlayerId;
import androidx.media3.exoplayer.hls.DefaultHlsExtractorFactory;
import androidx.media3.exoplayer.hls.HlsExtractorFactory;
import androidx.media3.exoplayer.hls.HlsMediaChunkExtractor;
import androidx.media3.extractor.ExtractorInput;
import androidx.media3.extractor.ExtractorOutput;
import androidx.media3.extractor.ForwardingExtractorOutput;
import androidx.media3.extractor.ForwardingTrackOutput;
import androidx.media3.extractor.TrackOutput;
import androidx.media3.extractor.text.SubtitleParser;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Wraps Media3's extractors for HLS segments. Each wrapper reads the Green Metadata sections from
 * the bytes that pass, and records the time of its first picture, in an {@link HlsExtractorState}.
 */
final class TappingHlsExtractors implements HlsExtractorFactory {
  private final HlsExtractorFactory plain = new DefaultHlsExtractorFactory();

  /**
   * One store for each timestamp adjuster. Media3 makes a new adjuster after a seek and at a
   * discontinuity, where the earlier sections' times no longer hold.
   */
  private final Map<TimestampAdjuster, SectionStore> stores =
      Collections.synchronizedMap(new WeakHashMap<>());

  @Override
  public HlsMediaChunkExtractor createExtractor(
      Uri uri,
      Format format,
      @Nullable List<Format> captions,
      TimestampAdjuster adjuster,
      Map<String, List<String>> headers,
      ExtractorInput input,
      PlayerId player)
      throws IOException {
    return new TappedExtractor(
        plain.createExtractor(uri, format, captions, adjuster, headers, input, player),
        stores.computeIfAbsent(adjuster, unused -> new SectionStore()),
        adjuster);
  }

  @Override
  public HlsExtractorFactory setSubtitleParserFactory(SubtitleParser.Factory parsers) {
    plain.setSubtitleParserFactory(parsers);
    return this;
  }

  @Override
  public HlsExtractorFactory experimentalParseSubtitlesDuringExtraction(boolean parses) {
    plain.experimentalParseSubtitlesDuringExtraction(parses);
    return this;
  }

  @Override
  public HlsExtractorFactory experimentalSetCodecsToParseWithinGopSampleDependencies(int codecs) {
    plain.experimentalSetCodecsToParseWithinGopSampleDependencies(codecs);
    return this;
  }

  @Override
  public Format getOutputTextFormat(Format format) {
    return plain.getOutputTextFormat(format);
  }

  private static final class TappedExtractor implements HlsMediaChunkExtractor {
    private final HlsMediaChunkExtractor extractor;
    private final TimestampAdjuster adjuster;
    private final HlsExtractorState state;
    private final SectionTap tap;

    TappedExtractor(
        HlsMediaChunkExtractor extractor, SectionStore store, TimestampAdjuster adjuster) {
      this.extractor = extractor;
      this.adjuster = adjuster;
      this.state = new HlsExtractorState(store);
      this.tap = new SectionTap(store, adjuster);
    }

    @Override
    public void init(ExtractorOutput output) {
      extractor.init(
          new ForwardingExtractorOutput(output) {
            @Override
            public TrackOutput track(int id, int type) {
              return type == C.TRACK_TYPE_VIDEO
                  ? tagging(super.track(id, type))
                  : super.track(id, type);
            }
          });
    }

    private TrackOutput tagging(TrackOutput track) {
      return new ForwardingTrackOutput(track) {
        @Override
        public void format(Format format) {
          super.format(format.buildUpon().setCustomData(state).build());
        }

        @Override
        public void sampleMetadata(
            long timeUs, int flags, int size, int offset, @Nullable CryptoData crypto) {
          if (state.firstPictureMicros == C.TIME_UNSET) {
            state.firstPictureMicros = timeUs;
          }
          super.sampleMetadata(timeUs, flags, size, offset, crypto);
        }
      };
    }

    @Override
    public boolean read(ExtractorInput input) throws IOException {
      boolean more = extractor.read(tap.wrap(input));
      tap.flushToStore();
      return more;
    }

    @Override
    public boolean isPackedAudioExtractor() {
      return extractor.isPackedAudioExtractor();
    }

    @Override
    public boolean isReusable() {
      return extractor.isReusable();
    }

    @Override
    public HlsMediaChunkExtractor recreate() {
      return new TappedExtractor(extractor.recreate(), state.sections, adjuster);
    }

    @Override
    public void onTruncatedSegmentParsed() {
      extractor.onTruncatedSegmentParsed();
    }
  }
}
