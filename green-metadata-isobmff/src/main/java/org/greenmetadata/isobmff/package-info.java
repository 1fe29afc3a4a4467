/**
 * Green Metadata as a timed-metadata track in ISO base media files: MP4, QuickTime and 3GP.
 *
 * <p>The metadata is a track of its own, with the sample entry {@code dfce} (display fine control)
 * and a {@code cdsc} reference to the video that it describes. Each sample starts at a video frame
 * and holds until the next. Players that do not know the track ignore it.
 *
 * <p>{@link org.greenmetadata.isobmff.Mp4File} adds the track without decoding or re-encoding
 * anything. It copies the file, inserts the new boxes and corrects the offsets behind them, so
 * boxes that it does not know survive. In a fragmented file each fragment gets its own part of the
 * metadata. The track can also be a file of its own, beside a video that must not change.
 *
 * <pre>{@code
 * void addMetadata(Path video, Timeline timeline, Path target) throws IOException {
 *   try (Mp4File file = Mp4File.open(video)) {
 *     file.mux(timeline, target);
 *   }
 * }
 *
 * Optional<Timeline> readMetadata(Path video) throws IOException {
 *   try (Mp4File file = Mp4File.open(video)) {
 *     return file.read();
 *   }
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.isobmff;

import org.jspecify.annotations.NullMarked;
