package org.greenmetadata.isobmff.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.greenmetadata.GreenMetadataException;
import org.jspecify.annotations.Nullable;

/** One traf box, with its defaults and its base offset resolved. */
final class TrackFragment {
  static final int BASE_OFFSET = 0x1;
  static final int DATA_OFFSET = 0x1;
  private static final int DESCRIPTION_INDEX = 0x2;
  private static final int DEFAULT_DURATION = 0x8;
  private static final int DEFAULT_SIZE = 0x10;
  private static final int BASE_IS_MOOF = 0x20000;
  private static final int FIRST_SAMPLE_FLAGS = 0x4;
  private static final int DURATION = 0x100;
  private static final int SIZE = 0x200;
  private static final int FLAGS = 0x400;
  private static final int COMPOSITION_OFFSET = 0x800;

  final Box moof;
  final Box traf;
  final int trackId;

  /** The fragment at whose data's end this one's offsets start, if they do. */
  final @Nullable TrackFragment follows;

  /** The file position that data offsets count from. */
  final long base;

  private final long defaultDuration;
  private final long defaultSize;

  private record Defaults(long duration, long size) {}

  private TrackFragment(
      Box moof, Box traf, @Nullable TrackFragment previous, Map<Integer, Defaults> trex)
      throws IOException {
    this.moof = moof;
    this.traf = traf;
    Fields tfhd = traf.require("tfhd").fields().full();
    trackId = (int) tfhd.u32();
    follows = tfhd.has(BASE_OFFSET | BASE_IS_MOOF) ? null : previous;

    base =
        tfhd.has(BASE_OFFSET) ? tfhd.unsigned(8) : follows == null ? moof.start : follows.dataEnd();
    tfhd.skip(tfhd.has(DESCRIPTION_INDEX) ? 4 : 0);
    Defaults defaults = trex.getOrDefault(trackId, new Defaults(0, 0));
    defaultDuration = tfhd.has(DEFAULT_DURATION) ? tfhd.u32() : defaults.duration();
    defaultSize = tfhd.has(DEFAULT_SIZE) ? tfhd.u32() : defaults.size();
  }

  static List<TrackFragment> readAll(Box mvex, List<Box> topLevel) throws IOException {
    Map<Integer, Defaults> trex = new HashMap<>();
    for (Box box : mvex.all("trex")) {
      Fields fields = box.fields().full();
      trex.put((int) fields.u32(), new Defaults(fields.skip(4).u32(), fields.u32()));
    }
    List<TrackFragment> fragments = new ArrayList<>();
    for (Box box : topLevel) {
      TrackFragment previous = null;
      for (Box traf : box.type.equals("moof") ? box.all("traf") : List.<Box>of()) {
        previous = new TrackFragment(box, traf, previous, trex);
        fragments.add(previous);
      }
    }
    return fragments;
  }

  /** Goes on from the cursor's decode time unless there is a tfdt, and leaves it at the end. */
  void forEach(StoredSample sample, SampleVisitor visitor) throws IOException {
    Box tfdt = traf.find("tfdt");
    if (tfdt != null) {
      Fields fields = tfdt.fields().full();
      sample.decodeTime = fields.unsigned(fields.wide());
    }
    sample.fragment = this;
    sample.position = base;
    for (Box trun : traf.all("trun")) {
      Fields run = trun.fields().full();
      for (int count = startRun(run, sample); count > 0; count--) {
        readRow(run, sample);
        visitor.visit(sample);
        sample.decodeTime += sample.duration;
        sample.position += sample.size;
      }
    }
  }

  /** Returns the file position after this fragment's last sample. */
  long dataEnd() throws IOException {
    StoredSample sample = new StoredSample();
    sample.position = base;
    for (Box trun : traf.all("trun")) {
      Fields run = trun.fields().full();
      int count = startRun(run, sample);
      for (int i = 0; run.has(SIZE) && i < count; i++) {
        readRow(run, sample);
        sample.position += sample.size;
      }
      sample.position += run.has(SIZE) ? 0 : count * defaultSize;
    }
    return sample.position;
  }

  private int startRun(Fields run, StoredSample sample) throws GreenMetadataException {
    int count =
        run.count(4 * Integer.bitCount(run.flags & (DURATION | SIZE | FLAGS | COMPOSITION_OFFSET)));
    if (run.has(DATA_OFFSET)) {
      sample.position = base + run.signed(4);
    }
    run.skip(run.has(FIRST_SAMPLE_FLAGS) ? 4 : 0);
    return count;
  }

  private void readRow(Fields run, StoredSample sample) throws GreenMetadataException {
    sample.duration = run.has(DURATION) ? run.u32() : defaultDuration;
    sample.size = run.has(SIZE) ? run.u32() : defaultSize;
    run.skip(run.has(FLAGS) ? 4 : 0);
    sample.compositionOffset = run.has(COMPOSITION_OFFSET) ? run.signed(4) : 0;
  }
}
