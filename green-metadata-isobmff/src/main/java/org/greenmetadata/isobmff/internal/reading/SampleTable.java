package org.greenmetadata.isobmff.internal.reading;

import java.io.IOException;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.Fields;

/**
 * Iterates over the samples in a track's stbl box. It steps through the run-length tables (stts,
 * ctts, stsc, stsz and stco or co64) together, without expanding them into arrays.
 */
public final class SampleTable {
  // Cursors in the stsz, the stco or co64, and the stsc box.
  private final Fields sizes;
  private final Fields chunks;
  private final Fields chunkRuns;

  /** The size in bytes of every sample, or 0 if stsz lists a size for each. */
  private final long fixedSize;

  private final int offsetBytes;
  private int runsLeft;
  private long firstChunkOfNextRun;
  private long chunk;
  private long samplesPerChunk;
  private long samplesLeftInChunk;

  private SampleTable(Box stbl) throws IOException {
    sizes = stbl.require("stsz").fields().full();
    fixedSize = sizes.u32();
    // count() reads an entry count, and checks that so many rows of this many bytes fit the box.
    sizes.count(fixedSize == 0 ? 4 : 0);
    Box co64 = stbl.find("co64");
    offsetBytes = co64 == null ? 4 : 8;
    chunks = (co64 == null ? stbl.require("stco") : co64).fields().full();
    chunks.count(offsetBytes);
    chunkRuns = stbl.require("stsc").fields().full();
    runsLeft = chunkRuns.count(12);
    firstChunkOfNextRun = runsLeft > 0 ? chunkRuns.u32() : Long.MAX_VALUE;
  }

  public static boolean hasSamples(Track track) throws IOException {
    Box stts = track.stbl.find("stts");
    return stts != null && stts.size() > 16 && stts.fields().full().count(8) > 0;
  }

  /**
   * Visits each sample through the cursor {@code sample}, and leaves the cursor's decode time at
   * the end of the last one. Positions and sizes are set only if {@code locate} is true.
   */
  static void forEach(Track track, boolean locate, StoredSample sample, SampleVisitor visitor)
      throws IOException {
    if (!hasSamples(track)) {
      return;
    }
    SampleTable locator = locate ? new SampleTable(track.stbl) : null;
    Fields stts = track.stbl.require("stts").fields().full();
    Box cttsBox = track.stbl.find("ctts");
    Fields ctts = cttsBox == null ? null : cttsBox.fields().full();
    int offsetRuns = ctts == null ? 0 : ctts.count(8);
    long offsetsLeft = 0;
    for (int runs = stts.count(8); runs > 0; runs--) {
      long count = stts.u32();
      sample.duration = stts.u32();
      for (; count > 0; count--, offsetsLeft--) {
        for (; offsetsLeft <= 0 && ctts != null && offsetRuns > 0; offsetRuns--) {
          offsetsLeft = ctts.u32();
          // Read as signed even in version 0, because QuickTime writes negative offsets there.
          sample.compositionOffset = ctts.signed(4);
        }
        if (offsetsLeft <= 0) {
          sample.compositionOffset = 0;
        }
        if (locator != null) {
          locator.locateNext(sample);
        }
        visitor.visit(sample);
        sample.decodeTime += sample.duration;
      }
    }
  }

  private void locateNext(StoredSample sample) throws GreenMetadataException {
    sample.position += sample.size;
    while (samplesLeftInChunk == 0) {
      if (++chunk >= firstChunkOfNextRun) {
        samplesPerChunk = chunkRuns.u32();
        chunkRuns.skip("sample_description_index", 4);
        firstChunkOfNextRun = --runsLeft > 0 ? chunkRuns.u32() : Long.MAX_VALUE;
      }
      samplesLeftInChunk = samplesPerChunk;
      sample.position = chunks.unsigned(offsetBytes);
    }
    samplesLeftInChunk--;
    sample.size = fixedSize == 0 ? sizes.u32() : fixedSize;
  }
}
