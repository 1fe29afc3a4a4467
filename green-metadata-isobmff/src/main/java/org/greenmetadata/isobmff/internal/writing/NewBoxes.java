package org.greenmetadata.isobmff.internal.writing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.isobmff.internal.reading.Track;
import org.greenmetadata.isobmff.internal.reading.TrackFragment;
import org.mp4parser.boxes.iso14496.part12.*;
import org.mp4parser.boxes.iso14496.part12.TrackFragmentHeaderBox;

/**
 * Builds the boxes of a timed-metadata track as bytes, with a method named after each box. Creation
 * dates are zero, so that output is reproducible.
 */
public final class NewBoxes {
  private static final long MAX_32 = 0xFFFF_FFFFL;

  /**
   * The samples of one fragment, each shown {@code compositionOffset} ticks after it is decoded.
   */
  record Run(int trackId, TrackData data, long decodeTime, int compositionOffset) {}

  private NewBoxes() {}

  public static byte[] join(byte[]... parts) {
    ByteBuffer joined =
        ByteBuffer.allocate(Arrays.stream(parts).mapToInt(part -> part.length).sum());
    Arrays.stream(parts).forEach(joined::put);
    return joined.array();
  }

  public static byte[] box(String type, byte[]... payload) {
    byte[] body = join(payload);
    return ByteBuffer.allocate(8 + body.length)
        .putInt(8 + body.length)
        .put(type.getBytes(StandardCharsets.ISO_8859_1))
        .put(body)
        .array();
  }

  static byte[] ftyp(String... brands) throws IOException {
    return bytes(new FileTypeBox(brands[0], 0, Arrays.asList(brands)));
  }

  static byte[] mvhd(long timescale, long duration, int nextTrackId) throws IOException {
    MovieHeaderBox box = new MovieHeaderBox();
    box.setCreationTime(epoch());
    box.setModificationTime(epoch());
    box.setVersion(version(duration));
    box.setTimescale(timescale);
    box.setDuration(duration);
    box.setNextTrackId(nextTrackId);
    return bytes(box);
  }

  static byte[] tkhd(int trackId, long duration) throws IOException {
    TrackHeaderBox box = new TrackHeaderBox();
    box.setCreationTime(epoch());
    box.setModificationTime(epoch());
    box.setVersion(version(duration));
    box.setEnabled(true);
    box.setTrackId(trackId & MAX_32);
    box.setDuration(duration);
    return bytes(box);
  }

  static byte[] tref(int describedId) throws IOException {
    TrackReferenceTypeBox cdsc = new TrackReferenceTypeBox("cdsc");
    cdsc.setTrackIds(new long[] {describedId & MAX_32});
    return box("tref", bytes(cdsc));
  }

  static byte[] edts(List<Track.Edit> edits) throws IOException {
    EditListBox box = new EditListBox();
    List<EditListBox.Entry> entries = new ArrayList<>();
    for (Track.Edit edit : edits) {
      box.setVersion(
          Math.max(box.getVersion(), version(Math.max(edit.movieDuration(), edit.mediaTime()))));
      entries.add(new EditListBox.Entry(box, edit.movieDuration(), edit.mediaTime(), 1));
    }
    box.setEntries(entries);
    return box("edts", bytes(box));
  }

  static byte[] mdia(long timescale, long duration, byte[] stbl) throws IOException {
    MediaHeaderBox mdhd = new MediaHeaderBox();
    mdhd.setCreationTime(epoch());
    mdhd.setModificationTime(epoch());
    mdhd.setVersion(version(duration));
    mdhd.setTimescale(timescale);
    mdhd.setDuration(duration);
    mdhd.setLanguage("und");
    HandlerBox hdlr = new HandlerBox();
    hdlr.setHandlerType("meta");
    hdlr.setName("Green Metadata");
    DataEntryUrlBox sameFile = new DataEntryUrlBox();
    sameFile.setFlags(1);
    DataReferenceBox dref = new DataReferenceBox();
    dref.addBox(sameFile);
    return box(
        "mdia",
        bytes(mdhd),
        bytes(hdlr),
        box("minf", bytes(new NullMediaHeaderBox()), box("dinf", bytes(dref)), stbl));
  }

  /**
   * Returns a sample table that puts all samples into one chunk.
   *
   * @param lead how many ticks before its presentation time the first sample is decoded
   */
  static byte[] stbl(TrackData data, long lead, long chunkOffset, boolean wideOffset)
      throws IOException {
    byte[] plainEntry = ByteBuffer.allocate(8).putShort(6, (short) 1).array();
    byte[] stsd =
        box(
            "stsd",
            ByteBuffer.allocate(8).putInt(4, 1).array(),
            box(data.entryType, plainEntry, data.configuration));
    SampleToChunkBox stsc = new SampleToChunkBox();
    stsc.setEntries(
        data.isEmpty() ? List.of() : List.of(new SampleToChunkBox.Entry(1, data.times.length, 1)));
    SampleSizeBox stsz = new SampleSizeBox();
    stsz.setSampleSizes(data.samples.stream().mapToLong(sample -> sample.length).toArray());
    return box(
        "stbl",
        stsd,
        stts(data, lead),
        lead == 0 ? new byte[0] : ctts(data, lead),
        bytes(stsc),
        bytes(stsz),
        chunkOffsets(data.isEmpty() ? new long[0] : new long[] {chunkOffset}, wideOffset));
  }

  static byte[] chunkOffsets(long[] offsets, boolean wide) throws IOException {
    ChunkOffsetBox box = wide ? new ChunkOffset64BitBox() : new StaticChunkOffsetBox();
    box.setChunkOffsets(offsets);
    return bytes(box);
  }

  static byte[] trex(int trackId) throws IOException {
    TrackExtendsBox box = new TrackExtendsBox();
    box.setTrackId(trackId & MAX_32);
    box.setDefaultSampleDescriptionIndex(1);
    box.setDefaultSampleFlags(new SampleFlags());
    return bytes(box);
  }

  static byte[] mfhd(long sequenceNumber) throws IOException {
    MovieFragmentHeaderBox box = new MovieFragmentHeaderBox();
    box.setSequenceNumber(sequenceNumber);
    return bytes(box);
  }

  /** Returns a traf box whose data lies {@code dataOffset} bytes from the start of its moof. */
  static byte[] traf(Run run, TrackFragment.Base base, long moofStart, int dataOffset)
      throws IOException {
    TrackData data = run.data();
    TrackFragmentHeaderBox tfhd = new TrackFragmentHeaderBox();
    tfhd.setTrackId(run.trackId() & MAX_32);
    if (base == TrackFragment.Base.MOOF) {
      tfhd.setDefaultBaseIsMoof(true);
    } else if (base == TrackFragment.Base.EXPLICIT) {
      tfhd.setBaseDataOffset(moofStart);
    }
    TrackFragmentBaseMediaDecodeTimeBox tfdt = new TrackFragmentBaseMediaDecodeTimeBox();
    tfdt.setVersion(1);
    tfdt.setBaseMediaDecodeTime(run.decodeTime());
    TrackRunBox trun = new TrackRunBox();
    trun.setDataOffset(dataOffset);
    trun.setSampleDurationPresent(true);
    trun.setSampleSizePresent(true);
    trun.setSampleCompositionTimeOffsetPresent(run.compositionOffset() != 0);
    trun.setVersion(run.compositionOffset() < 0 ? 1 : 0);
    List<TrackRunBox.Entry> entries = new ArrayList<>();
    for (int i = 0; i < data.times.length; i++) {
      entries.add(
          new TrackRunBox.Entry(
              data.duration(i),
              data.samples.get(i).length,
              new SampleFlags(),
              run.compositionOffset()));
    }
    trun.setEntries(entries);
    return box("traf", bytes(tfhd), bytes(tfdt), bytes(trun));
  }

  /** Returns a moof box with only this run, and the mdat box with its data. */
  static byte[] fragment(Run run, TrackFragment.Base base, long sequenceNumber) throws IOException {
    int dataOffset = box("moof", mfhd(sequenceNumber), traf(run, base, 0, 0)).length + 8;
    return join(
        box("moof", mfhd(sequenceNumber), traf(run, base, 0, dataOffset)),
        box("mdat", run.data().payload()));
  }

  /**
   * Returns the index of the subsegments that directly follow it.
   *
   * @param times the subsegments' starts and the last one's end, in ticks of {@code timescale}
   * @param sizes the subsegments' sizes in bytes
   */
  static byte[] sidx(int trackId, long timescale, long[] times, int[] sizes) throws IOException {
    long longest = 0;
    for (int i = 0; i < sizes.length; i++) {
      longest = Math.max(longest, times[i + 1] - times[i]);
    }
    // A duration has 32 bits. For one that needs more, the index counts in coarser ticks.
    long indexTimescale = timescale / (longest / MAX_32 + 1);
    if (indexTimescale == 0) {
      throw new GreenMetadataException("a segment lasts too long for an MP4 index");
    }
    long[] ticks =
        Arrays.stream(times).map(time -> Ticks.rescale(time, timescale, indexTimescale)).toArray();
    List<SegmentIndexBox.Entry> entries = new ArrayList<>();
    for (int i = 0; i < sizes.length; i++) {
      SegmentIndexBox.Entry entry = new SegmentIndexBox.Entry();
      entry.setReferencedSize(sizes[i]);
      entry.setSubsegmentDuration(ticks[i + 1] - ticks[i]);
      entry.setStartsWithSap((byte) 1);
      entry.setSapType((byte) 1);
      entries.add(entry);
    }
    SegmentIndexBox box = new SegmentIndexBox();
    box.setVersion(version(ticks[0]));
    box.setReferenceId(trackId & MAX_32);
    box.setTimeScale(indexTimescale);
    box.setEarliestPresentationTime(ticks[0]);
    box.setEntries(entries);
    return bytes(box);
  }

  private static byte[] stts(TrackData data, long lead) throws IOException {
    List<TimeToSampleBox.Entry> runs = new ArrayList<>();
    long count = 0;
    for (int i = 0; i < data.times.length; i++) {
      long duration = data.duration(i) + (i == 0 ? lead : 0);
      count++;
      if (i + 1 == data.times.length || data.duration(i + 1) != duration) {
        runs.add(new TimeToSampleBox.Entry(count, duration));
        count = 0;
      }
    }
    TimeToSampleBox box = new TimeToSampleBox();
    box.setEntries(runs);
    return bytes(box);
  }

  private static byte[] ctts(TrackData data, long lead) throws IOException {
    List<CompositionTimeToSample.Entry> runs =
        new ArrayList<>(List.of(new CompositionTimeToSample.Entry(1, (int) lead)));
    if (data.times.length > 1) {
      runs.add(new CompositionTimeToSample.Entry(data.times.length - 1, 0));
    }
    CompositionTimeToSample box = new CompositionTimeToSample();
    box.setEntries(runs);
    return bytes(box);
  }

  private static int version(long largestField) {
    return largestField > Integer.MAX_VALUE ? 1 : 0;
  }

  @SuppressWarnings("JavaUtilDate") // isoparser's type
  private static Date epoch() {
    return new Date(-2_082_844_800_000L);
  }

  private static byte[] bytes(org.mp4parser.Box box) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    box.getBox(Channels.newChannel(out));
    return out.toByteArray();
  }
}
