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

/** Media3's extractors for HLS, with a tap for sections, and for the time of the first picture. */
final class HlsExtractors implements HlsExtractorFactory {
  private final HlsExtractorFactory plain = new DefaultHlsExtractorFactory();

  /** Media3 makes a new clock after a seek and at a discontinuity. */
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
    return new Tapped(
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

  private static final class Tapped implements HlsMediaChunkExtractor {
    private final HlsMediaChunkExtractor extractor;
    private final TimestampAdjuster adjuster;
    private final HlsOrigin origin;
    private final SectionTap tap;

    Tapped(HlsMediaChunkExtractor extractor, SectionStore store, TimestampAdjuster adjuster) {
      this.extractor = extractor;
      this.adjuster = adjuster;
      this.origin = new HlsOrigin(store);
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
          super.format(format.buildUpon().setCustomData(origin).build());
        }

        @Override
        public void sampleMetadata(
            long timeUs, int flags, int size, int offset, @Nullable CryptoData crypto) {
          if (origin.firstPicture == C.TIME_UNSET) {
            origin.firstPicture = timeUs;
          }
          super.sampleMetadata(timeUs, flags, size, offset, crypto);
        }
      };
    }

    @Override
    public boolean read(ExtractorInput input) throws IOException {
      boolean more = extractor.read(tap.around(input));
      tap.deliver();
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
      return new Tapped(extractor.recreate(), origin.sections, adjuster);
    }

    @Override
    public void onTruncatedSegmentParsed() {
      extractor.onTruncatedSegmentParsed();
    }
  }
}
