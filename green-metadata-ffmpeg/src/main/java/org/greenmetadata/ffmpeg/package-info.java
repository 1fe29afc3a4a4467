/**
 * Decodes any video that FFmpeg reads, and generates its Green Metadata.
 *
 * <p>Green Metadata says how far an LCD's backlight may be dimmed at each moment, which depends on
 * how bright the pixels are. So it has to be measured on the pictures that a player will show: the
 * decoded ones, with the stream's own colour matrix and range, at their presentation times. {@link
 * org.greenmetadata.ffmpeg.Analysis} does all of that in one call, and gives a {@link
 * org.greenmetadata.Timeline} that the MP4 and TS modules can add to the file. {@link
 * org.greenmetadata.ffmpeg.VideoReader} gives the frames themselves, one by one or to worker
 * threads.
 *
 * <p>Only what was measured may be dimmed. Damage in a video is therefore not an error: decoding
 * goes on, and each frame that a player might show with other pixels or at another time is marked
 * as not {@linkplain org.greenmetadata.ffmpeg.VideoFrame#isMeasurable measurable}, as is each HDR
 * frame. An analysis keeps the backlight full over those frames, and says so in its warnings.
 *
 * <p>Times are in the video's own ticks. Frames hold native memory, and must be closed. FFmpeg
 * comes from JavaCPP's jars, and reads only the file or channel that it is given.
 *
 * <pre>{@code
 * Timeline analyse(Path video) throws IOException {
 *   Analysis analysis = Analysis.of(video, GeneratorSettings.DEFAULT);
 *   analysis.warnings().forEach(System.err::println);
 *   return analysis.timeline();
 * }
 *
 * void listFramesThatStayUndimmed(Path video) throws IOException {
 *   try (VideoReader reader = VideoReader.open(video, DecodeOptions.DEFAULT)) {
 *     for (VideoFrame next = reader.next(); next != null; next = reader.next()) {
 *       try (VideoFrame frame = next) {
 *         if (!frame.isMeasurable()) {
 *           System.out.println((double) frame.time() / reader.timescale() + " s");
 *         }
 *       }
 *     }
 *   }
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.ffmpeg;

import org.jspecify.annotations.NullMarked;
