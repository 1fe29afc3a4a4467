package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT2020_CL;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT2020_NCL;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT470BG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT709;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_FCC;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_ICTCP;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_SMPTE170M;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_SMPTE240M;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_YCGCO;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_CROP_UNALIGNED;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_BE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_BITSTREAM;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_FLOAT;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_PAL;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_RGB;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_XYZ;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_RGB24;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_apply_cropping;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_move_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt_name;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;
import static org.bytedeco.ffmpeg.global.swscale.SWS_ACCURATE_RND;
import static org.bytedeco.ffmpeg.global.swscale.SWS_BITEXACT;
import static org.bytedeco.ffmpeg.global.swscale.SWS_CS_BT2020;
import static org.bytedeco.ffmpeg.global.swscale.SWS_CS_ITU601;
import static org.bytedeco.ffmpeg.global.swscale.SWS_CS_ITU709;
import static org.bytedeco.ffmpeg.global.swscale.SWS_FULL_CHR_H_INT;
import static org.bytedeco.ffmpeg.global.swscale.SWS_POINT;
import static org.bytedeco.ffmpeg.global.swscale.sws_freeContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_getCachedContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_getCoefficients;
import static org.bytedeco.ffmpeg.global.swscale.sws_scale;
import static org.bytedeco.ffmpeg.global.swscale.sws_setColorspaceDetails;

import java.nio.ByteBuffer;
import org.bytedeco.ffmpeg.avutil.AVComponentDescriptor;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVPixFmtDescriptor;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.bytedeco.ffmpeg.swscale.SwsFilter;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.picture.Picture;
import org.greenmetadata.picture.Plane;
import org.greenmetadata.picture.RgbLayout;
import org.greenmetadata.picture.YuvFormat;
import org.greenmetadata.picture.YuvFormat.Matrix;
import org.greenmetadata.picture.YuvFormat.Range;
import org.greenmetadata.picture.YuvFormat.Subsampling;
import org.jspecify.annotations.Nullable;

/**
 * Presents an FFmpeg frame as a {@link Picture}. YUV of 8 to 12 bits in 4:2:0, 4:2:2 or 4:4:4 is
 * viewed in place; other pixel formats are converted to RGB.
 */
final class FrameConverter implements AutoCloseable {
  private static final long NOT_PLAIN_YUV =
      AV_PIX_FMT_FLAG_RGB
          | AV_PIX_FMT_FLAG_PAL
          | AV_PIX_FMT_FLAG_BE
          | AV_PIX_FMT_FLAG_BITSTREAM
          | AV_PIX_FMT_FLAG_FLOAT
          | AV_PIX_FMT_FLAG_XYZ;

  private @Nullable SwsContext scaler;

  /**
   * Moves or converts the pixels into a frame that owns them, less those that the container crops.
   */
  VideoFrame convert(DecodedPicture source, VideoStreamInfo.Crop crop)
      throws GreenMetadataException {
    AVFrame decoded = source.frame;
    // Untagged video gets its matrix by the coded size.
    Matrix matrix = matrix(decoded);
    if (!crop.equals(VideoStreamInfo.Crop.NONE)) {
      decoded
          .crop_top(crop.top())
          .crop_bottom(crop.bottom())
          .crop_left(crop.left())
          .crop_right(crop.right());
      // A crop that does not fit the picture changes nothing, here as in players.
      av_frame_apply_cropping(decoded, AV_FRAME_CROP_UNALIGNED);
    }
    int width = decoded.width();
    int height = decoded.height();
    if (width > Limits.MAX_SIDE || height > Limits.MAX_SIDE) {
      throw new GreenMetadataException(
          "a picture of "
              + width
              + " x "
              + height
              + " is over the limit of "
              + Limits.MAX_SIDE
              + " a side");
    }
    AVPixFmtDescriptor layout = av_pix_fmt_desc_get(decoded.format());
    Range range =
        decoded.color_range() == AVCOL_RANGE_JPEG || layout.name().getString().startsWith("yuvj")
            ? Range.FULL
            : Range.LIMITED;
    if (!isPlainYuv(layout)) {
      AVFrame rgb = toRgb(decoded, matrix, range);
      Plane pixels = Plane.of(bytes(rgb, 0, height), rgb.linesize(0));
      return new VideoFrame(rgb, Picture.rgb(RgbLayout.RGB, width, height, pixels), source);
    }
    Subsampling subsampling =
        layout.log2_chroma_h() == 1
            ? Subsampling.YUV420
            : layout.log2_chroma_w() == 1 ? Subsampling.YUV422 : Subsampling.YUV444;
    YuvFormat format = new YuvFormat(subsampling, layout.comp(0).depth(), matrix, range);
    int chromaHeight = -(-height >> layout.log2_chroma_h());
    Picture picture =
        Picture.planar(
            format,
            width,
            height,
            plane(decoded, layout.comp(0), height),
            plane(decoded, layout.comp(1), chromaHeight),
            plane(decoded, layout.comp(2), chromaHeight));
    AVFrame owner = av_frame_alloc();
    av_frame_move_ref(owner, decoded);
    return new VideoFrame(owner, picture, source);
  }

  @Override
  public void close() {
    if (scaler != null) {
      sws_freeContext(scaler);
    }
  }

  private static boolean isPlainYuv(AVPixFmtDescriptor layout) {
    boolean plain =
        (layout.flags() & NOT_PLAIN_YUV) == 0
            && layout.nb_components() >= 3
            && layout.log2_chroma_w() <= 1
            && layout.log2_chroma_h() <= layout.log2_chroma_w();
    for (int i = 0; i < 3 && plain; i++) {
      AVComponentDescriptor component = layout.comp(i);
      plain =
          component.depth() >= 8
              && component.depth() <= 12
              && (component.shift() == 0 || component.shift() + component.depth() == 16);
    }
    return plain;
  }

  private static Matrix matrix(AVFrame frame) throws GreenMetadataException {
    return switch (frame.colorspace()) {
      case AVCOL_SPC_BT709, AVCOL_SPC_SMPTE240M -> Matrix.BT709;
      case AVCOL_SPC_BT470BG, AVCOL_SPC_SMPTE170M, AVCOL_SPC_FCC -> Matrix.BT601;
      case AVCOL_SPC_BT2020_NCL, AVCOL_SPC_BT2020_CL, AVCOL_SPC_ICTCP -> Matrix.BT2020;
      case AVCOL_SPC_YCGCO ->
          throw new GreenMetadataException("the colour matrix YCgCo is not supported");
      default -> Matrix.forUntagged(frame.width(), frame.height());
    };
  }

  private static Plane plane(AVFrame frame, AVComponentDescriptor component, int rows) {
    ByteBuffer bytes = bytes(frame, component.plane(), rows);
    Plane plane =
        Plane.of(
            bytes.position(bytes.position() + component.offset()),
            frame.linesize(component.plane()),
            component.step());
    return component.shift() > 0 ? plane.inHighBits() : plane;
  }

  /**
   * Returns the plane's memory, positioned at its top row, which is last if the stride is negative.
   */
  private static ByteBuffer bytes(AVFrame frame, int plane, int rows) {
    long stride = frame.linesize(plane);
    long before = stride < 0 ? -stride * (rows - 1) : 0;
    BytePointer start = new BytePointer(new NativeAddress(frame.data(plane).address() - before));
    return start.capacity(Math.abs(stride) * rows).asByteBuffer().position((int) before);
  }

  private AVFrame toRgb(AVFrame source, Matrix matrix, Range range) throws GreenMetadataException {
    int width = source.width();
    int height = source.height();
    int exact = SWS_POINT | SWS_ACCURATE_RND | SWS_BITEXACT | SWS_FULL_CHR_H_INT;
    SwsContext context =
        sws_getCachedContext(
            scaler,
            width,
            height,
            source.format(),
            width,
            height,
            AV_PIX_FMT_RGB24,
            exact,
            (SwsFilter) null,
            (SwsFilter) null,
            (DoublePointer) null);
    scaler = context;
    AVFrame rgb = av_frame_alloc().width(width).height(height).format(AV_PIX_FMT_RGB24);
    if (context == null || av_frame_get_buffer(rgb, 0) < 0) {
      av_frame_free(rgb);
      throw new GreenMetadataException(
          "the pixel format "
              + av_get_pix_fmt_name(source.format()).getString()
              + " cannot be converted");
    }
    IntPointer coefficients =
        sws_getCoefficients(
            matrix == Matrix.BT601
                ? SWS_CS_ITU601
                : matrix == Matrix.BT709 ? SWS_CS_ITU709 : SWS_CS_BT2020);
    sws_setColorspaceDetails(
        context, coefficients, range == Range.FULL ? 1 : 0, coefficients, 1, 0, 1 << 16, 1 << 16);
    sws_scale(context, source.data(), source.linesize(), 0, height, rgb.data(), rgb.linesize());
    return rgb;
  }
}
