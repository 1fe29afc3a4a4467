package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_new_packet;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.av_parser_close;
import static org.bytedeco.ffmpeg.global.avcodec.av_parser_init;
import static org.bytedeco.ffmpeg.global.avcodec.av_parser_parse2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_I;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParserContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts an elementary video stream into one packet for each picture, with FFmpeg's codec parsers.
 */
final class PictureParser {
  private final AVCodecParserContext parser;
  private final AVCodecContext context = avcodec_alloc_context3(null);
  private final AVPacket input = av_packet_alloc();
  private final BytePointer picture = new BytePointer((Pointer) null);
  private final IntPointer pictureSize = new IntPointer(1);

  PictureParser(int codecId) {
    parser = av_parser_init(codecId);
    context.codec_type(AVMEDIA_TYPE_VIDEO).codec_id(codecId);
  }

  /**
   * Parses more bytes, and hands over the pictures that they complete. The timestamps belong to the
   * first picture that starts in these bytes.
   */
  void push(ByteBuffer bytes, long pts, long dts, Consumer<AVPacket> pictures) {
    int length = bytes.remaining();
    // FFmpeg's parsers read past the end of their input, and a packet's buffer is padded for that.
    allocate(input, length);
    BytePointer data = input.data();
    data.put(bytes.array(), bytes.arrayOffset() + bytes.position(), length);
    int done = parse(data, length, pts, dts, pictures);
    while (done < length) {
      done += parse(data.position(done), length - done, AV_NOPTS_VALUE, AV_NOPTS_VALUE, pictures);
    }
    av_packet_unref(input);
  }

  /** Hands over the last picture, and frees the parser. */
  void finish(Consumer<AVPacket> pictures) {
    parse(null, 0, AV_NOPTS_VALUE, AV_NOPTS_VALUE, pictures);
    av_parser_close(parser);
    avcodec_free_context(context);
    av_packet_free(input);
    pictureSize.close();
  }

  private int parse(
      @Nullable BytePointer data, int length, long pts, long dts, Consumer<AVPacket> pictures) {
    int used = av_parser_parse2(parser, context, picture, pictureSize, data, length, pts, dts, 0);
    if (pictureSize.get() > 0) {
      AVPacket packet = av_packet_alloc();
      allocate(packet, pictureSize.get());
      Pointer.memcpy(packet.data(), picture, pictureSize.get());
      boolean key =
          parser.key_frame() == 1
              || (parser.key_frame() == -1 && parser.pict_type() == AV_PICTURE_TYPE_I);
      pictures.accept(packet.pts(parser.pts()).dts(parser.dts()).flags(key ? AV_PKT_FLAG_KEY : 0));
    }
    return used;
  }

  private static void allocate(AVPacket packet, int size) {
    if (av_new_packet(packet, size) < 0) {
      throw new OutOfMemoryError("no native memory for a packet of " + size + " bytes");
    }
  }
}
