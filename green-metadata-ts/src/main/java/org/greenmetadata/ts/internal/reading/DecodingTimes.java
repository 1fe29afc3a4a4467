package org.greenmetadata.ts.internal.reading;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.greenmetadata.ts.internal.packets.Framer;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Pmt;

/**
 * Watches one program of a live transport stream without decoding it. It reports each picture's
 * decoding and presentation time, measures pauses in the video, and keeps the latest video packets.
 */
public final class DecodingTimes {
  /** Takes each picture's times in 90 kHz ticks, unwrapped and continued over restarts. */
  public interface Listener {
    void onPicture(long decodingTime, long presentationTime);
  }

  public final VideoPause pause = new VideoPause();
  public final RecentVideo recent = new RecentVideo();
  private final ProgramTables programs = new ProgramTables();
  private final PictureClock pictures = new PictureClock();
  private final Framer framer = new Framer((bytes, at, framing) -> packet(bytes, at));
  private final Listener listener;
  private final int program;
  private int videoPid;

  public DecodingTimes(Pmt first, Listener listener) {
    this.listener = listener;
    this.program = first.program();
    this.videoPid = first.videoPid();
  }

  public void push(ByteBuffer bytes) throws IOException {
    framer.push(bytes);
  }

  /** Returns whether the program's video is on this PID now. */
  public boolean isVideo(int pid) {
    return pid == videoPid;
  }

  /** Returns the presentation time of the picture that has arrived last. */
  public long lastArrivalTime() {
    return pictures.time;
  }

  private void packet(byte[] bytes, int at) {
    for (Pmt pmt : programs.push(bytes, at)) {
      videoPid = pmt.program() == program ? pmt.videoPid() : videoPid;
    }
    int pid = Packets.pid(bytes, at);
    boolean startsPicture = isVideo(pid) && pictures.push(bytes, at);
    if (isVideo(pid) || programs.follows(pid)) {
      recent.add(bytes, at, startsPicture && Packets.isRandomAccess(bytes, at), pictures.time);
    }
    if (startsPicture) {
      pause.picture(pictures.clock.decodingTime());
      listener.onPicture(pictures.clock.decodingTime(), pictures.time);
    }
    pause.push(bytes, at);
  }
}
