package org.greenmetadata.ffmpeg;

import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FORCE;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_SIZE;
import static org.bytedeco.ffmpeg.global.avformat.avio_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avio_context_free;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EXTERNAL;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;
import static org.bytedeco.ffmpeg.presets.avutil.AVERROR_EINVAL;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.Read_packet_Pointer_BytePointer_int;
import org.bytedeco.ffmpeg.avformat.Seek_Pointer_long_int;
import org.bytedeco.ffmpeg.avformat.Write_packet_Pointer_BytePointer_int;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * An FFmpeg I/O context that reads a Java channel. FFmpeg never gets a file name, which it might
 * take for the address of a network protocol.
 */
final class ChannelInput implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;

  // JavaCPP has only a few slots for callbacks, so one pair serves all inputs. A callback finds its
  // input by the address that FFmpeg passes back as the opaque pointer.
  private static final Map<Long, ChannelInput> OPEN = new ConcurrentHashMap<>();
  private static final Read READ = new Read().retainReference();
  private static final Seek SEEK = new Seek().retainReference();

  private final SeekableByteChannel channel;
  private final long size;
  private final Pointer key;
  private final AVIOContext context;
  private long position;
  private @Nullable IOException failure;

  /** Lets FFmpeg see only the channel's first {@code size} bytes. */
  ChannelInput(SeekableByteChannel channel, long size) {
    this.channel = channel;
    this.size = size;
    this.key = av_malloc(1);
    this.context =
        avio_alloc_context(
            new BytePointer(av_malloc(BUFFER_BYTES)),
            BUFFER_BYTES,
            0,
            key,
            READ,
            (Write_packet_Pointer_BytePointer_int) null,
            SEEK);
    OPEN.put(key.address(), this);
  }

  AVIOContext context() {
    return context;
  }

  double progress() {
    return size == 0 ? 1 : Math.min(1, (double) position / size);
  }

  /** An exception cannot pass through FFmpeg, so it waits here. */
  void rethrow() throws IOException {
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  public void close() {
    OPEN.remove(key.address());
    av_free(key);
    // FFmpeg may have replaced the buffer.
    av_free(context.buffer());
    avio_context_free(context);
  }

  private int read(ByteBuffer target) {
    try {
      int count = position >= size ? -1 : 0;
      target.limit((int) Math.max(0, Math.min(target.limit(), size - position)));
      while (count == 0) {
        count = channel.position(position).read(target);
      }
      position += Math.max(0, count);
      return count < 0 ? AVERROR_EOF() : count;
    } catch (IOException | RuntimeException e) {
      failure = e instanceof IOException io ? io : new IOException(e);
      return AVERROR_EXTERNAL();
    }
  }

  private long seek(long offset, int whence) {
    if ((whence & AVSEEK_SIZE) != 0) {
      return size;
    }
    int origin = whence & ~AVSEEK_FORCE;
    long target = offset + (origin == 1 ? position : origin == 2 ? size : 0);
    if (target < 0) {
      return AVERROR_EINVAL();
    }
    position = target;
    return target;
  }

  private static final class Read extends Read_packet_Pointer_BytePointer_int {
    @Override
    public int call(Pointer key, BytePointer buffer, int length) {
      ChannelInput input = OPEN.get(key.address());
      return input == null ? AVERROR_EOF() : input.read(buffer.capacity(length).asByteBuffer());
    }
  }

  private static final class Seek extends Seek_Pointer_long_int {
    @Override
    public long call(Pointer key, long offset, int whence) {
      ChannelInput input = OPEN.get(key.address());
      return input == null ? AVERROR_EOF() : input.seek(offset, whence);
    }
  }
}
