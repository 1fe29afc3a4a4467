package org.greenmetadata.ts.internal.reading;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.LongConsumer;
import org.greenmetadata.ts.internal.packets.Framer;
import org.greenmetadata.ts.internal.packets.Packets;
import org.greenmetadata.ts.internal.packets.Pmt;

/**
 * Tells when each of a program's pictures is decoded, on the continuous clock, as the stream
 * passes.
 */
public final class DecodingTimes {
  private final ProgramTables programs = new ProgramTables();
  private final PictureClock pictures = new PictureClock();
  private final Framer framer = new Framer((bytes, at, framing) -> packet(bytes, at));
  private final LongConsumer listener;
  private final int program;
  private int videoPid;

  public DecodingTimes(Pmt first, LongConsumer listener) {
    this.listener = listener;
    this.program = first.program();
    this.videoPid = first.videoPid();
  }

  public void push(ByteBuffer bytes) throws IOException {
    framer.push(bytes);
  }

  private void packet(byte[] bytes, int at) {
    for (Pmt pmt : programs.push(bytes, at)) {
      videoPid = pmt.program() == program ? pmt.videoPid() : videoPid;
    }
    if (Packets.pid(bytes, at) == videoPid && pictures.push(bytes, at)) {
      listener.accept(pictures.clock.decodingTime());
    }
  }
}
