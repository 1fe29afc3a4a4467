package org.greenmetadata.service;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.greenmetadata.display.DisplayProfile;
import org.greenmetadata.floor.FloorMeasure;
import org.greenmetadata.schedule.BacklightSchedule;
import org.greenmetadata.schedule.Scheduler;

/**
 * The device-independent result: each frame's time, and its floor for every SSIM from 0.50 to 1.00.
 * So neither a new device nor a new SSIM needs the video again.
 */
final class FloorTable {
  static final int LOWEST_PERCENT = 50;
  static final FloorMeasure MEASURE =
      FloorMeasure.ssim(
          IntStream.rangeClosed(LOWEST_PERCENT, 100)
              .mapToDouble(percent -> percent / 100.0)
              .toArray());

  private final ByteArrayOutputStream compressed = new ByteArrayOutputStream();
  private final DataOutputStream rows =
      new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(compressed)));
  private int frames;

  void add(long micros, int[] floors) throws IOException {
    rows.writeLong(micros);
    for (int floor : floors) {
      rows.write(floor);
    }
    frames++;
  }

  byte[] finish(long endMicros, boolean hdr) throws IOException {
    rows.close();
    return ByteBuffer.allocate(13 + compressed.size())
        .putInt(frames)
        .putLong(endMicros)
        .put((byte) (hdr ? 1 : 0))
        .put(compressed.toByteArray())
        .array();
  }

  /** The device-dependent phase. */
  static BacklightSchedule schedule(byte[] table, DisplayProfile display, int ssimPercent)
      throws IOException {
    DataInputStream header = new DataInputStream(new ByteArrayInputStream(table));
    long[] micros = new long[header.readInt()];
    header.skipNBytes(Long.BYTES);
    boolean hdr = header.readBoolean();
    double[] floors = new double[micros.length];
    byte[] row = new byte[MEASURE.levelCount()];
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(new InflaterInputStream(header)))) {
      for (int frame = 0; frame < micros.length; frame++) {
        micros[frame] = in.readLong();
        in.readFully(row);
        floors[frame] = hdr ? 1 : display.backlightFor(row[ssimPercent - LOWEST_PERCENT] & 0xFF);
      }
    }

    return BacklightSchedule.of(
        micros, Scheduler.forDisplay(display, micros).schedule(floors), false);
  }
}
