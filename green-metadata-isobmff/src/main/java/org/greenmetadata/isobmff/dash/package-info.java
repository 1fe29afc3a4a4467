/**
 * Power metadata for static MPEG-DASH presentations: adding it on a server, and reading it in a
 * player.
 *
 * <p>The metadata is not put into the video segments. The manifest lists it as timed-metadata
 * tracks of their own, which players that do not know them ignore. Each period has three kinds,
 * named by their sample entries:
 *
 * <ul>
 *   <li>{@code dfce}, display fine control, says how far the backlight may be dimmed at each frame.
 *       All SDR videos of the period share it, so that a switch between them cannot flicker.
 *   <li>{@code dipi}, display power indication, holds the mean of that for each segment.
 *   <li>{@code depi}, decoder power indication, says for one video how much work each segment is to
 *       decode, relative to the most demanding video.
 * </ul>
 *
 * <p>{@link org.greenmetadata.isobmff.dash.DashWriter} measures the videos and writes the tracks.
 * This module has no codec, so the writer takes a {@link org.greenmetadata.isobmff.dash.Decoder};
 * the toolkit's {@code GreenMetadata.addToDash} brings FFmpeg's.
 *
 * <p>{@link org.greenmetadata.isobmff.dash.DashReader} fetches them. A player that only dims needs
 * just the {@code dfce} timeline. One that also chooses its videos for an energy budget gives the
 * other two kinds to a {@link org.greenmetadata.streaming.StreamSelector}.
 *
 * <pre>{@code
 * void addMetadata(Path manifest, Path output, Decoder decoder) throws IOException {
 *   new DashWriter(decoder).withWarnings(System.err::println).write(manifest, output);
 * }
 *
 * // Chooses a video and a dimming level for every segment, within an energy budget.
 * Optional<List<Choice>> plan(URI manifest, DashReader.Fetcher fetcher, double joules)
 *     throws IOException {
 *   DashReader reader = DashReader.open(manifest, fetcher);
 *   DevicePower device = new DevicePower(DisplayProfile.DEFAULT, 400, 600, 100);
 *   StreamSelector selector = new StreamSelector(device);
 *   List<Segment> segments = selector.forDisplay(reader.segments(), reader.timeline());
 *   return selector.plan(segments, joules, 5_000_000);
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.isobmff.dash;

import org.jspecify.annotations.NullMarked;
