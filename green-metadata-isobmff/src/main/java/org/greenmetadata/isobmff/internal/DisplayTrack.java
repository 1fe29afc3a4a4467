package org.greenmetadata.isobmff.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.MetadataFormat;
import org.greenmetadata.Sample;
import org.greenmetadata.Timeline;
import org.greenmetadata.Variants;
import org.greenmetadata.codec.PayloadCodec;
import org.greenmetadata.internal.Ticks;
import org.greenmetadata.internal.carriage.TargetsNote;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.greenmetadata.isobmff.internal.reading.Movie;
import org.greenmetadata.isobmff.internal.reading.Track;
import org.greenmetadata.isobmff.internal.reading.TrackReader;
import org.greenmetadata.isobmff.internal.reading.VideoTimes;
import org.greenmetadata.isobmff.internal.writing.NewBoxes;
import org.greenmetadata.isobmff.internal.writing.TrackData;

/**
 * Converts between a timeline and the MP4 track that carries it: the display fine control track of
 * ISO/IEC 23001-11, with the sample entry {@code dfce}.
 */
public final class DisplayTrack {

  private DisplayTrack() {}

  public static TrackData encode(Timeline timeline) throws IOException {
    MetadataFormat format = timeline.format();
    List<Sample> samples = timeline.samples();
    byte[] fullBox = NewBoxes.join(new byte[4], PayloadCodec.MP4.encodeLimits(format.variants()));
    return new TrackData(
        GreenBoxes.SAMPLE_ENTRY,
        NewBoxes.box(GreenBoxes.CONFIGURATION, fullBox),
        TargetsNote.encode(format.targets(), TargetsNote.levelCount(samples)).orElse(null),
        format.timescale(),
        samples.stream().mapToLong(Sample::time).toArray(),
        samples.stream().map(PayloadCodec.MP4::encodeUnit).collect(Collectors.toList()),
        timeline.endTime());
  }

  /** Reads the track. Spans of the video that the track does not cover get undimmed samples. */
  public static Timeline read(Movie movie, Track track) throws IOException {
    Variants variants = variants(Objects.requireNonNull(track.entry));
    List<Sample> samples = new ArrayList<>();
    long end =
        TrackReader.read(
            movie,
            track,
            new TrackReader.Visitor() {
              @Override
              public void visit(long time, ByteBuffer bytes, boolean repeat)
                  throws GreenMetadataException {
                if (!repeat) {
                  samples.add(PayloadCodec.MP4.decodeUnit(bytes, variants, time));
                }
              }

              @Override
              public void gap(long time) {
                samples.add(samples.get(samples.size() - 1).undimmedAt(time));
              }
            });
    if (samples.isEmpty()) {
      throw track.trak.damaged("is a metadata track without samples");
    }
    long videoEnd = endOfUncoveredFragments(movie, track, end);
    if (videoEnd > end) {
      samples.add(samples.get(samples.size() - 1).undimmedAt(end));
    }
    Box note = track.trak.find("udta", GreenBoxes.TARGETS_NOTE);
    List<Integer> targets =
        TargetsNote.decode(
            note == null ? null : note.fields().bytes, TargetsNote.levelCount(samples));
    try {
      return Timeline.of(
          new MetadataFormat(track.timescale(), variants, targets),
          samples,
          Math.max(end, videoEnd));
    } catch (IllegalArgumentException e) {
      throw track.trak.damaged("is a damaged metadata track: " + e.getMessage());
    }
  }

  /**
   * Returns when the video ends, if whole fragments of it lie after the metadata's end, as when
   * fragments were appended later. Otherwise returns {@code end}, the metadata's own end.
   */
  private static long endOfUncoveredFragments(Movie movie, Track track, long end)
      throws IOException {
    for (Track video : movie.fragments().isEmpty() ? List.<Track>of() : movie.videos()) {
      if (track.described.contains(video.id())) {
        long last =
            VideoTimes.fragmentStarts(movie, video).values().stream()
                .max(Long::compare)
                .orElse(Long.MIN_VALUE / 2);
        if (Ticks.rescale(last, video.timescale(), track.timescale()) >= end) {
          return Ticks.rescale(
              VideoTimes.frames(movie, video).endTime(), video.timescale(), track.timescale());
        }
      }
    }
    return end;
  }

  private static Variants variants(Box entry) throws IOException {
    for (Box box : entry.childrenAfter(Box.SAMPLE_ENTRY_FIELDS)) {
      if (box.type.equals(GreenBoxes.CONFIGURATION)) {
        byte[] bytes = box.fields().bytes;
        // Accept the box with or without version and flags. A limits list starts with its count in
        // the top bits, so a first byte of 0 can only be a version.
        int skipped = bytes.length >= 4 && bytes[0] == 0 ? 4 : 0;
        try {
          return PayloadCodec.MP4.decodeLimits(
              ByteBuffer.wrap(bytes, skipped, bytes.length - skipped));
        } catch (GreenMetadataException e) {
          throw box.damaged("is too short for its limits list");
        }
      }
    }
    throw entry.damaged("lacks " + GreenBoxes.CONFIGURATION);
  }
}
