package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avutil.av_q2d;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.Transfer;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.Ticks;
import org.jspecify.annotations.Nullable;

/**
 * Turns a video's packets into pictures that have a time and a verdict on whether they may be
 * dimmed. It drives {@link PictureDecoder}, {@link FrameClock} and {@link FrameJudge} in that
 * order, and sums up the damage that they find.
 */
final class PicturePipeline implements AutoCloseable {
  private final PacketSource source;
  private final VideoStreamInfo info;
  private final PictureDecoder decoder;
  private FrameJudge judge;
  private FrameClock clock;
  private double pixelAspectRatio;
  private Transfer transfer;

  /**
   * The transfer function of pictures that do not signal HDR themselves; null before the first
   * picture. If only the container signals HDR, that holds for the whole video. If the first
   * picture signals it too, the codec's signalling is relied on, and later pictures may be SDR.
   */
  private @Nullable Transfer defaultTransfer;

  private boolean ended;

  /** Whether the pictures stop before the container's end. */
  private boolean truncated;

  /** Opens a decoder for the source, which the caller closes after this pipeline. */
  PicturePipeline(PacketSource source, int decoderThreads) throws GreenMetadataException {
    this.source = source;
    this.info = source.info();
    this.decoder = new PictureDecoder(source, decoderThreads);
    this.judge = new FrameJudge(info, source::listsPictureBetween);
    this.clock = new FrameClock(info, judge::add);
    this.pixelAspectRatio = info.pixelAspectRatio();
    this.transfer = info.transfer();
  }

  /** Returns the next picture in presentation order, which the caller frees, or null at the end. */
  @Nullable DecodedPicture next() throws IOException {
    decodeAhead();
    return judge.poll();
  }

  /** Decodes until the next picture's verdict is final, or the video ends. */
  void decodeAhead() throws IOException {
    while (!judge.hasSettled() && !ended) {
      DecodedPicture picture = decoder.next();
      if (picture == null) {
        finish();
      } else {
        add(picture);
      }
    }
  }

  /** Skips to the last key frame at or before a time in ticks, if there is one ahead. */
  void skipTo(long time) throws IOException {
    if (decoder.skipTo(time)) {
      clock.discard();
      judge.discard();
      judge = new FrameJudge(info, source::listsPictureBetween);
      clock = new FrameClock(info, judge::add);
    }
  }

  /** Returns the first HDR transfer function so far, or else SDR. */
  Transfer transfer() {
    return transfer;
  }

  /** Returns the container's pixel aspect ratio, or else the first picture's, or else 1. */
  double pixelAspectRatio() {
    return pixelAspectRatio > 0 ? pixelAspectRatio : 1;
  }

  /** Returns whether the timestamps went back over pictures that were already handed out. */
  boolean timesRestarted() {
    return judge.timesRestarted();
  }

  /**
   * Returns when the video ends, in ticks: with its last decoded picture, or with the last that the
   * container lists if the decoded ones stop early.
   */
  long endTime(long lastPictureEnd) {
    return truncated
        ? Math.max(lastPictureEnd, source.listedEnd().orElse(lastPictureEnd))
        : lastPictureEnd;
  }

  /** Returns the number of damaged pictures and timestamps so far. An early end counts as one. */
  long damagedFrames() {
    return damagedBeforeEnd() + (truncated ? 1 : 0);
  }

  /** Returns a sentence for each kind of problem so far. The time is in ticks. */
  List<String> warnings(long lastPictureEnd) {
    List<String> warnings = new ArrayList<>(source.warnings());
    long damaged = damagedBeforeEnd();
    if (damaged > 0) {
      warnings.add("damaged pictures: " + damaged + "; what they may spoil is left undimmed");
    }
    if (decoder.disorderedStamps() > 0) {
      warnings.add(
          "pictures whose timestamps are out of order: "
              + decoder.disorderedStamps()
              + "; players time them differently, so they are left undimmed");
    }
    if (truncated) {
      warnings.add(
          Text.format(
              "its pictures break off at %.2f s, and the rest is left undimmed",
              Ticks.toSeconds(lastPictureEnd, info.timescale())));
    }
    if (transfer != Transfer.SDR) {
      warnings.add("it has HDR pictures (" + transfer + "), which are left undimmed");
    }
    return List.copyOf(warnings);
  }

  @Override
  public void close() {
    clock.discard();
    judge.discard();
    decoder.close();
  }

  private void add(DecodedPicture picture) {
    if (defaultTransfer == null) {
      defaultTransfer = picture.transfer == Transfer.SDR ? info.transfer() : Transfer.SDR;
      pixelAspectRatio =
          pixelAspectRatio > 0 ? pixelAspectRatio : av_q2d(picture.frame.sample_aspect_ratio());
    }
    picture.transfer = picture.transfer == Transfer.SDR ? defaultTransfer : picture.transfer;
    transfer = transfer == Transfer.SDR ? picture.transfer : transfer;
    clock.add(picture);
  }

  private void finish() {
    ended = true;
    clock.flush();
    truncated =
        judge.finish(source.endedEarly() || decoder.endsInError(), source.listedEnd())
            || source.endedEarly();
  }

  private long damagedBeforeEnd() {
    return judge.damaged() + decoder.errors() + clock.damagedStamps() + source.damagedStamps();
  }
}
