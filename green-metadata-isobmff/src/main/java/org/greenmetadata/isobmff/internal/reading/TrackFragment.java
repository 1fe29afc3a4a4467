package org.greenmetadata.isobmff.internal.reading;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.Fields;
import org.greenmetadata.isobmff.internal.boxes.FragmentFlags;
import org.jspecify.annotations.Nullable;

/**
 * One track's part of a movie fragment: a traf box, with its sample defaults and its base data
 * offset resolved.
 */
public final class TrackFragment {

  public final Box moof;
  public final Box traf;
  public final int trackId;

  /**
   * With an implied base, the previous traf of the same moof, at whose data's end this one's base
   * lies. Otherwise null.
   */
  public final @Nullable TrackFragment follows;

  /** The file position that data offsets count from. */
  public final long base;

  public final Base baseKind;

  private final long defaultDuration;
  private final long defaultSize;

  /** How a traf box gives the base that its data offsets count from. */
  public enum Base {
    /** The tfhd box holds the base as a file position. */
    EXPLICIT,
    /**
     * The flag default-base-is-moof makes the moof's start the base. Brands before iso5 lack it.
     */
    MOOF,
    /**
     * Neither is given: the base is the moof's start for the first traf, and the end of the
     * previous traf's data for any other.
     */
    IMPLIED
  }

  private record Defaults(long duration, long size) {}

  private TrackFragment(
      Box moof, Box traf, @Nullable TrackFragment previous, Map<Integer, Defaults> trex)
      throws IOException {
    this.moof = moof;
    this.traf = traf;
    Fields tfhd = traf.require("tfhd").fields().full();
    trackId = (int) tfhd.u32();
    baseKind =
        tfhd.has(FragmentFlags.TFHD_BASE_DATA_OFFSET)
            ? Base.EXPLICIT
            : tfhd.has(FragmentFlags.TFHD_DEFAULT_BASE_IS_MOOF) ? Base.MOOF : Base.IMPLIED;
    follows = baseKind == Base.IMPLIED ? previous : null;

    base =
        tfhd.has(FragmentFlags.TFHD_BASE_DATA_OFFSET)
            ? tfhd.unsigned(8)
            : follows == null ? moof.start : follows.dataEnd();
    tfhd.skip(
        "sample_description_index", tfhd.has(FragmentFlags.TFHD_SAMPLE_DESCRIPTION_INDEX) ? 4 : 0);
    Defaults defaults = trex.getOrDefault(trackId, new Defaults(0, 0));
    defaultDuration =
        tfhd.has(FragmentFlags.TFHD_DEFAULT_SAMPLE_DURATION) ? tfhd.u32() : defaults.duration();
    defaultSize = tfhd.has(FragmentFlags.TFHD_DEFAULT_SAMPLE_SIZE) ? tfhd.u32() : defaults.size();
  }

  static List<TrackFragment> readAll(Box mvex, List<Box> topLevel) throws IOException {
    Map<Integer, Defaults> trex = new HashMap<>();
    for (Box box : mvex.all("trex")) {
      Fields fields = box.fields().full();
      int trackId = (int) fields.u32();
      fields.skip("default_sample_description_index", 4);
      long defaultSampleDuration = fields.u32();
      long defaultSampleSize = fields.u32();
      trex.put(trackId, new Defaults(defaultSampleDuration, defaultSampleSize));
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

  /** Visits the samples. Without a tfdt box, their times continue from the cursor's decode time. */
  void forEach(StoredSample sample, SampleVisitor visitor) throws IOException {
    Box tfdt = traf.find("tfdt");
    if (tfdt != null) {
      Fields fields = tfdt.fields().full();
      sample.decodeTime = fields.unsigned(fields.timeOrOffsetSize());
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
  public long dataEnd() throws IOException {
    StoredSample sample = new StoredSample();
    sample.position = base;
    for (Box trun : traf.all("trun")) {
      Fields run = trun.fields().full();
      int count = startRun(run, sample);
      for (int i = 0; run.has(FragmentFlags.TRUN_SAMPLE_SIZE) && i < count; i++) {
        readRow(run, sample);
        sample.position += sample.size;
      }
      sample.position += run.has(FragmentFlags.TRUN_SAMPLE_SIZE) ? 0 : count * defaultSize;
    }
    return sample.position;
  }

  private int startRun(Fields run, StoredSample sample) throws GreenMetadataException {
    int count = run.count(4 * Integer.bitCount(run.flags & FragmentFlags.TRUN_ROW));
    if (run.has(FragmentFlags.TRUN_DATA_OFFSET)) {
      sample.position = base + run.signed(4);
    }
    run.skip("first_sample_flags", run.has(FragmentFlags.TRUN_FIRST_SAMPLE_FLAGS) ? 4 : 0);
    return count;
  }

  private void readRow(Fields run, StoredSample sample) throws GreenMetadataException {
    sample.duration = run.has(FragmentFlags.TRUN_SAMPLE_DURATION) ? run.u32() : defaultDuration;
    sample.size = run.has(FragmentFlags.TRUN_SAMPLE_SIZE) ? run.u32() : defaultSize;
    run.skip("sample_flags", run.has(FragmentFlags.TRUN_SAMPLE_FLAGS) ? 4 : 0);
    sample.compositionOffset =
        run.has(FragmentFlags.TRUN_SAMPLE_COMPOSITION_OFFSET) ? run.signed(4) : 0;
  }
}
