/**
 * Does every job of the {@code greenmeta} command from Java: analyse a video, store its Green
 * Metadata, check it, and model what it saves.
 *
 * <h2>Options and files</h2>
 *
 * <p>{@link org.greenmetadata.toolkit.GreenMetadata} holds the options. It opens a path or an http
 * or https address, recognises the format by its content, and returns a {@link
 * org.greenmetadata.toolkit.GreenFile}, whose methods are the jobs.
 *
 * <p>To <em>analyse</em> is to decode a video and work out how far the backlight may be dimmed at
 * each moment, for several quality <em>levels</em>. To <em>mux</em> is to write a copy of an MP4
 * file or a transport stream with that metadata inside; audio and video are not coded again. Other
 * containers keep the metadata in a <em>side file</em> next to the video. To <em>verify</em> is to
 * decode the video again and check what the metadata promises, on every frame.
 *
 * <pre>{@code
 * boolean prepare(Path input, Path output) throws FileException {
 *   GreenMetadata toolkit = GreenMetadata.DEFAULT.withNotices(System.err::println);
 *   try (GreenFile video = toolkit.open(input)) {
 *     video.mux(output);
 *   }
 *   try (GreenFile copy = toolkit.open(output)) {
 *     return copy.verify().violations().isEmpty();
 *   }
 * }
 * }</pre>
 *
 * <h2>Streaming</h2>
 *
 * <p>An HLS playlist or a DASH manifest with all its videos is a <em>presentation</em>. Its videos
 * must dim alike so that a player can switch between them, so {@link
 * org.greenmetadata.toolkit.GreenMetadata#addToHls addToHls} and {@link
 * org.greenmetadata.toolkit.GreenMetadata#addToDash addToDash} take the whole presentation. The
 * jobs that read metadata take a presentation as they take a single video, also from a server:
 *
 * <pre>{@code
 * double modelledSaving(URI master, String token) throws FileException {
 *   GreenMetadata toolkit = GreenMetadata.DEFAULT.withHeader("Authorization", "Bearer " + token);
 *   try (GreenFile stream = toolkit.open(master)) {
 *     return stream.simulate(Viewing.DEFAULT.withBattery(90, 5).withoutPictures()).saving();
 *   }
 * }
 * }</pre>
 *
 * <h2>Errors</h2>
 *
 * <p>A job that fails because of a file throws a {@link org.greenmetadata.toolkit.FileException}
 * and leaves no partial output. The message is one line for the user, and {@link
 * org.greenmetadata.toolkit.FileException#problem() problem()} tells a program what would help:
 *
 * <pre>{@code
 * void muxOrWriteSideFile(Path input, Path output) throws FileException {
 *   try (GreenFile video = GreenMetadata.DEFAULT.open(input)) {
 *     try {
 *       video.mux(output);
 *     } catch (FileException e) {
 *       if (e.problem() != FileException.Problem.NO_CARRIAGE) {
 *         throw e;
 *       }
 *       video.analyze(Path.of(input + ".json"));
 *     }
 *   }
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.toolkit;

import org.jspecify.annotations.NullMarked;
