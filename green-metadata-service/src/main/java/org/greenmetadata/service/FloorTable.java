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
 * Holds each frame's time and its floors for every SSIM target from 0.50 to 1.00. A floor is the
 * lowest 8-bit level at which the frame can be clipped and still meet the target. A backlight
 * schedule for any display and target follows from this table, without decoding the video again.
 *
 * <p>The stored form is the number of frames (4 bytes), the end time in microseconds (8) and an HDR
 * flag (1), and then a deflated row for each frame: its time (8) and one byte for each target.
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

  /** Returns the table in its stored form. No frame can be added afterwards. */
  byte[] finish(long endMicros, boolean hdr) throws IOException {
    rows.close();
    return ByteBuffer.allocate(13 + compressed.size())
        .putInt(frames)
        .putLong(endMicros)
        .put((byte) (hdr ? 1 : 0))
        .put(compressed.toByteArray())
        .array();
  }

  /** Schedules a display's backlight from a stored table, for an SSIM of 50 to 100 per cent. */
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
