/**
 * Green Metadata and a player's settings as JSON files.
 *
 * <p>A <em>metadata file</em> holds the same samples as an MP4 track or a transport stream's
 * sections, one on each line, with times in the video's own ticks. It can lie beside a video whose
 * container cannot carry the metadata. {@link org.greenmetadata.json.TimelineJson} reads and writes
 * it.
 *
 * <p>A <em>display profile</em> describes a panel and its power, and a <em>policy</em> says which
 * picture quality to play at each battery charge. {@link org.greenmetadata.json.SettingsJson} reads
 * both.
 *
 * <p>Every file names its format and version. Reading is strict: an unknown field is refused, so a
 * misspelt setting is never ignored. The project's docs/formats.md lists the fields.
 *
 * <pre>{@code
 * void save(Timeline timeline, Path file) throws IOException {
 *   try (Writer out = Files.newBufferedWriter(file)) {
 *     TimelineJson.write(timeline, out);
 *   }
 * }
 *
 * double fullBrightnessMilliwatts(Path profileFile) throws IOException {
 *   return SettingsJson.readProfile(profileFile).power().milliwatts(1);
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.json;

import org.jspecify.annotations.NullMarked;
