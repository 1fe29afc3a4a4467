package org.greenmetadata.internal.carriage;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.OperatingPoint;
import org.greenmetadata.Sample;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the PSNR targets of a stream's quality levels as this project's private data: a version
 * byte, and a byte for each target. ISO/IEC 23001-11 has no field for them. Streams with the
 * default targets omit the note, and so hold only standard syntax.
 */
public final class TargetsNote {
  private static final int VERSION = 1;

  private TargetsNote() {}

  /** Returns the note's bytes, or empty if a reader would assume these targets without a note. */
  public static Optional<byte[]> encode(List<Integer> targets, int levelCount) {
    if (targets.equals(assumed(levelCount))) {
      return Optional.empty();
    }
    byte[] note = new byte[1 + targets.size()];
    note[0] = VERSION;
    for (int i = 0; i < targets.size(); i++) {
      note[i + 1] = targets.get(i).byteValue();
    }
    return Optional.of(note);
  }

  /**
   * Returns a stream's targets in dB. The list is empty if the note is damaged or of an unknown
   * version.
   *
   * @param note null if the stream has none
   * @param levelCount the number of levels in every sample, or 0 if it varies
   */
  public static List<Integer> decode(byte @Nullable [] note, int levelCount) {
    if (note == null) {
      return assumed(levelCount);
    }
    if (note.length != 1 + levelCount || note[0] != VERSION) {
      return List.of();
    }
    List<Integer> targets = new ArrayList<>();
    int previous = OperatingPoint.LOSSLESS;
    for (int i = 1; i < note.length; i++) {
      int target = note[i] & 0xFF;
      if (target == 0 || target >= previous) {
        return List.of();
      }
      targets.add(target);
      previous = target;
    }
    return targets;
  }

  /** Returns the number of levels in every sample, or 0 if it varies. */
  public static int levelCount(List<Sample> samples) {
    int count = samples.get(0).sets().get(0).levelCount();
    for (Sample sample : samples) {
      if (sample.sets().get(0).levelCount() != count) {
        return 0;
      }
    }
    return count;
  }

  private static List<Integer> assumed(int levelCount) {
    return levelCount == MetadataFormat.DEFAULT_TARGETS.size()
        ? MetadataFormat.DEFAULT_TARGETS
        : List.of();
  }
}
