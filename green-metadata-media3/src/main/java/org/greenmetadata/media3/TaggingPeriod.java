package org.greenmetadata.media3;

import androidx.media3.common.C;
import androidx.media3.common.Format;
import androidx.media3.common.StreamKey;
import androidx.media3.decoder.DecoderInputBuffer;
import androidx.media3.exoplayer.FormatHolder;
import androidx.media3.exoplayer.LoadingInfo;
import androidx.media3.exoplayer.SeekParameters;
import androidx.media3.exoplayer.source.EmptySampleStream;
import androidx.media3.exoplayer.source.MediaPeriod;
import androidx.media3.exoplayer.source.SampleStream;
import androidx.media3.exoplayer.source.TrackGroupArray;
import androidx.media3.exoplayer.trackselection.ExoTrackSelection;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes a period through unchanged, but for a {@link PeriodTag} in its video's formats. */
final class TaggingPeriod implements MediaPeriod {
  final MediaPeriod period;

  /** In DASH, when the period starts in the presentation; else 0. In microseconds. */
  final long presentationStart;

  /** Counts the seeks, after which the backlight may jump. For the playback thread. */
  int seeks;

  /** The selection that also picks this period's levels, if there is one. */
  @Nullable BudgetSelection budgeted;

  final TaggingSource source;
  private final boolean content;

  TaggingPeriod(MediaPeriod period, TaggingSource source, boolean content, long presentationStart) {
    this.period = period;
    this.source = source;
    this.content = content;
    this.presentationStart = presentationStart;
  }

  /** Returns false for an advert, which the item's metadata says nothing about. */
  boolean isContent() {
    return content;
  }

  @Nullable Found found() {
    return content ? source.found() : null;
  }

  @Override
  public void prepare(Callback callback, long positionUs) {
    period.prepare(
        new Callback() {
          @Override
          public void onPrepared(MediaPeriod inner) {
            callback.onPrepared(TaggingPeriod.this);
          }

          @Override
          public void onContinueLoadingRequested(MediaPeriod inner) {
            callback.onContinueLoadingRequested(TaggingPeriod.this);
          }
        },
        positionUs);
  }

  @Override
  public long selectTracks(
      @Nullable ExoTrackSelection[] selections,
      boolean[] mayRetain,
      @Nullable SampleStream[] streams,
      boolean[] resets,
      long positionUs) {
    @Nullable SampleStream[] inner = new SampleStream[streams.length];
    budgeted = null;
    for (int i = 0; i < streams.length; i++) {
      inner[i] = streams[i] instanceof TaggingStream tagging ? tagging.stream : streams[i];
      if (selections[i] instanceof BudgetSelection selection) {
        selection.bind(this, source.workers);
        budgeted = selection;
      }
    }
    long position = period.selectTracks(selections, mayRetain, inner, resets, positionUs);
    for (int i = 0; i < streams.length; i++) {
      SampleStream stream = inner[i];
      ExoTrackSelection selection = selections[i];
      if (stream == null
          || selection == null
          || selection.getTrackGroup().type != C.TRACK_TYPE_VIDEO
          || stream instanceof EmptySampleStream) {
        streams[i] = stream;
      } else if (!(streams[i] instanceof TaggingStream kept && kept.stream.equals(stream))) {
        streams[i] = new TaggingStream(stream);
      }
    }
    return position;
  }

  @Override
  public long seekToUs(long positionUs) {
    seeks++;
    return period.seekToUs(positionUs);
  }

  @Override
  public void maybeThrowPrepareError() throws IOException {
    period.maybeThrowPrepareError();
  }

  @Override
  public TrackGroupArray getTrackGroups() {
    return period.getTrackGroups();
  }

  @Override
  public List<StreamKey> getStreamKeys(List<ExoTrackSelection> selections) {
    return period.getStreamKeys(selections);
  }

  @Override
  public void discardBuffer(long positionUs, boolean toKeyframe) {
    period.discardBuffer(positionUs, toKeyframe);
  }

  @Override
  public long readDiscontinuity() {
    return period.readDiscontinuity();
  }

  @Override
  public long getAdjustedSeekPositionUs(long positionUs, SeekParameters parameters) {
    return period.getAdjustedSeekPositionUs(positionUs, parameters);
  }

  @Override
  public long getBufferedPositionUs() {
    return period.getBufferedPositionUs();
  }

  @Override
  public long getNextLoadPositionUs() {
    return period.getNextLoadPositionUs();
  }

  @Override
  public boolean continueLoading(LoadingInfo info) {
    return period.continueLoading(info);
  }

  @Override
  public boolean isLoading() {
    return period.isLoading();
  }

  @Override
  public void reevaluateBuffer(long positionUs) {
    period.reevaluateBuffer(positionUs);
  }

  private final class TaggingStream implements SampleStream {
    private final SampleStream stream;

    TaggingStream(SampleStream stream) {
      this.stream = stream;
    }

    @Override
    public int readData(FormatHolder holder, DecoderInputBuffer buffer, int flags) {
      int result = stream.readData(holder, buffer, flags);
      Format format = holder.format;
      if (result == C.RESULT_FORMAT_READ && format != null) {
        holder.format =
            format
                .buildUpon()
                .setCustomData(
                    new PeriodTag(
                        TaggingPeriod.this,
                        format.customData instanceof SectionStore store ? store : null,
                        format.customData instanceof HlsOrigin origin ? origin : null))
                .build();
      }
      return result;
    }

    @Override
    public boolean isReady() {
      return stream.isReady();
    }

    @Override
    public void maybeThrowError() throws IOException {
      stream.maybeThrowError();
    }

    @Override
    public int skipData(long positionUs) {
      return stream.skipData(positionUs);
    }
  }
}
