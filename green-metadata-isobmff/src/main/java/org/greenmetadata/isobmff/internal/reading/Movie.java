package org.greenmetadata.isobmff.internal.reading;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.greenmetadata.GreenMetadataException;
import org.greenmetadata.internal.Limits;
import org.greenmetadata.internal.Text;
import org.greenmetadata.internal.carriage.Stills;
import org.greenmetadata.isobmff.internal.boxes.Box;
import org.greenmetadata.isobmff.internal.boxes.ByteSource;
import org.greenmetadata.isobmff.internal.boxes.GreenBoxes;
import org.jspecify.annotations.Nullable;

/**
 * The structure of one MP4 file: its moov box and tracks, and its top-level boxes and fragments,
 * which are read on first use. It also chooses the video to work on, and detects a file that is cut
 * off.
 */
public final class Movie {
  public final ByteSource source;
  public final Box moov;
  public final long timescale;
  public final @Nullable Box mvex;
  private final List<Track> tracks = new ArrayList<>();
  private final Map<Integer, Track> byId = new HashMap<>();
  private @Nullable List<Box> topLevel;
  private @Nullable List<TrackFragment> fragments;

  /** The last top-level box, if the file ends inside it. Set by {@link #topLevel}. */
  private @Nullable Box cutBox;

  public Movie(ByteSource source) throws IOException {
    this.source = source;
    moov = findMoov(source);
    if (moov.find("cmov") != null) {
      throw moov.damaged("is compressed, which is not supported");
    }
    timescale = Track.timescaleIn(moov.require("mvhd"));
    mvex = moov.find("mvex");
    for (Box trak : moov.all("trak")) {
      Track track = new Track(trak);
      tracks.add(track);
      if (byId.put(track.id(), track) != null) {
        throw trak.damaged("repeats the track ID " + track.id());
      }
    }
  }

  private static Box findMoov(ByteSource source) throws IOException {
    Box box = Box.at(source, null, 0, source.size());
    boolean hasMoof = false;
    for (int count = 0; box != null && count < Limits.MAX_BOXES; count++) {
      if (box.type.equals("moov")) {
        return box;
      }
      if (box.missing > 0) {
        throw cutOffInside(box);
      }
      hasMoof |= box.type.equals("moof");
      box = Box.at(source, null, box.end, source.size());
    }
    throw new GreenMetadataException(
        hasMoof
            ? "a lone media segment: put its initialization segment in front of it"
            : "it has no moov box, so it is incomplete or not an MP4 file");
  }

  public List<Track> tracks() {
    return tracks;
  }

  /**
   * Returns the Green Metadata tracks of one video, or of all if the ID is empty. A track that
   * refers to no existing track counts for every video.
   */
  public List<Track> greenTracks(OptionalInt videoId) {
    return tracks.stream()
        .filter(track -> track.entryType().equals(GreenBoxes.SAMPLE_ENTRY))
        .filter(
            track ->
                !videoId.isPresent()
                    || track.described.contains(videoId.getAsInt())
                    || track.described.stream().noneMatch(byId::containsKey))
        .collect(Collectors.toList());
  }

  /**
   * Returns the video with this ID. Without an ID, returns the video that has metadata, or else the
   * first. Moving videos come before stills such as a cover, and enabled tracks before others.
   */
  public Track video(OptionalInt id) throws IOException {

    Set<Integer> described = new HashSet<>();
    greenTracks(OptionalInt.empty()).forEach(track -> described.addAll(track.described));
    List<Track> videos = videos();
    if (videos.isEmpty()) {
      throw new GreenMetadataException("there is no video in it");
    }
    if (id.isPresent() && videos.stream().noneMatch(track -> track.id() == id.getAsInt())) {
      throw new GreenMetadataException(
          "there is no video track "
              + id.getAsInt()
              + "; the video tracks are "
              + videos.stream().map(Track::id).collect(Collectors.toList()));
    }
    Set<Track> stills = id.isPresent() || videos.size() == 1 ? Set.of() : stills(videos);
    videos.sort(
        Comparator.comparing((Track track) -> !described.contains(track.id()))
            .thenComparing(stills::contains)
            .thenComparing(track -> !track.enabled));
    for (Track video : videos) {
      if ((!id.isPresent() || video.id() == id.getAsInt()) && hasSamples(video)) {
        return video;
      }
    }
    throw new GreenMetadataException(
        "the video track has no pictures; an initialization segment needs its media segments after it");
  }

  /** Returns whether any video track has a picture. */
  public boolean hasPictures() throws IOException {
    for (Track video : videos()) {
      if (hasSamples(video)) {
        return true;
      }
    }
    return false;
  }

  private boolean hasSamples(Track track) throws IOException {
    return SampleTable.hasSamples(track) || !fragmentsOf(track).isEmpty();
  }

  /** Returns the video tracks, except those that only hold the pictures of chapters. */
  public List<Track> videos() {
    Set<Integer> chapters = new HashSet<>();
    tracks.forEach(track -> chapters.addAll(track.chapters));
    return tracks.stream()
        .filter(track -> track.isVideo() && !chapters.contains(track.id()))
        .collect(Collectors.toList());
  }

  /** Throws if any of the video's samples or fragments is missing from the file. */
  public void checkComplete(Track video) throws IOException {
    checkUsable(video);
    if (isInterrupted(video)) {
      throw cutBox == null ? picturesMissing() : cutOffInside(cutBox);
    }
  }

  /** Throws if any of the video's samples is missing, except at the end of its last fragment. */
  public void checkUsable(Track video) throws IOException {
    if (!video.isSelfContained()) {
      throw video.trak.damaged("keeps its pictures in another file, which is never opened");
    }
    long[] samplesInFile = {0};
    // Compact sample sizes (stz2) are too rare to be worth a parser, so such samples are not
    // located.
    forEachSample(
        video,
        video.stbl.find("stsz") != null,
        sample -> {
          if (!isInFile(sample)) {
            throw picturesMissing();
          }
          samplesInFile[0]++;
        });
    if (samplesInFile[0] == 0) {
      throw picturesMissing();
    }
  }

  /** Returns whether the file ends inside a box, or before its last fragment's pictures do. */
  public boolean isCutOff(Track video) throws IOException {
    return isInterrupted(video) || cutBox != null;
  }

  /** Returns the file's size in bytes, not counting a last moof box that is cut off. */
  long sizeWithoutCutMoof() throws IOException {
    topLevel();
    return cutBox != null && cutBox.type.equals("moof") ? cutBox.start : source.size();
  }

  /** Returns whether the file ends inside a fragment that has, or may have, pictures. */
  boolean isInterrupted(Track video) throws IOException {
    topLevel();
    List<TrackFragment> own = fragmentsOf(video);
    return (cutBox != null && cutBox.type.equals("moof"))
        || (!own.isEmpty() && own.get(own.size() - 1).dataEnd() > source.size());
  }

  private boolean isInFile(StoredSample sample) {
    return sample.position >= 0 && sample.size <= source.size() - sample.position;
  }

  private boolean isCutOffInLastFragment(StoredSample sample) throws IOException {
    return sample.fragment != null
        && !isInFile(sample)
        && sample.fragment.moof.equals(fragments().get(fragments().size() - 1).moof);
  }

  private GreenMetadataException picturesMissing() {
    return new GreenMetadataException("the file is cut off: pictures are missing", source.size());
  }

  private static GreenMetadataException cutOffInside(Box box) {
    return new GreenMetadataException(
        "the file is cut off inside the box " + Text.quote(box.type), box.start);
  }

  private Set<Track> stills(List<Track> videos) throws IOException {
    Map<Track, Long> counts = new HashMap<>();
    for (Track video : videos) {
      forEachSample(video, false, sample -> counts.merge(video, 1L, Long::sum));
    }
    long most = counts.values().stream().max(Long::compare).orElse(0L);
    return videos.stream()
        .filter(video -> Stills.isStill(counts.getOrDefault(video, 0L), most))
        .collect(Collectors.toSet());
  }

  public List<Box> topLevel() throws IOException {
    if (topLevel == null) {
      topLevel = Box.list(source, null, 0, source.size());
      Box last = topLevel.get(topLevel.size() - 1);
      cutBox = last.missing > 0 ? last : null;
      // A cut-off mdat still holds samples. Any other cut-off box is not parsed, only copied.
      if (cutBox != null && !last.type.equals("mdat")) {
        topLevel.remove(last);
      }
    }
    return topLevel;
  }

  public List<TrackFragment> fragments() throws IOException {
    if (fragments == null) {
      fragments = mvex == null ? List.of() : TrackFragment.readAll(mvex, topLevel());
    }
    return fragments;
  }

  public List<TrackFragment> fragmentsOf(Track track) throws IOException {
    return fragments().stream()
        .filter(fragment -> fragment.trackId == track.id())
        .collect(Collectors.toList());
  }

  /**
   * Visits a track's samples in decoding order: first those in the sample tables, then those in
   * fragments. Samples that an interrupted recording lost from its last fragment are left out.
   *
   * @param locate whether samples in the tables need their position and size, and not only their
   *     times
   */
  public void forEachSample(Track track, boolean locate, SampleVisitor visitor) throws IOException {
    SampleVisitor limited =
        new SampleVisitor() {
          private long count;

          @Override
          public void visit(StoredSample sample) throws IOException {
            // Every sample takes a byte at least, so a tiny file cannot claim a huge table.
            if (++count > Math.min(Limits.MAX_SAMPLES, source.size())) {
              throw track.trak.damaged(
                  "claims more samples than the file holds or the limit allows");
            }
            if (!isCutOffInLastFragment(sample)) {
              visitor.visit(sample);
            }
          }
        };
    StoredSample sample = new StoredSample();
    SampleTable.forEach(track, locate, sample, limited);
    for (TrackFragment fragment : fragmentsOf(track)) {
      fragment.forEach(sample, limited);
    }
  }
}
