/**
 * Green Metadata in MPEG-2 transport streams of 188, 192 or 204-byte packets.
 *
 * <h2>How the metadata is carried</h2>
 *
 * <p>A transport stream interleaves the packets of several streams, each with a packet identifier
 * (PID). A program map table (PMT) lists the streams of one program. Green Metadata is one more
 * stream in that list, of {@code stream_type} 0x2C, with a descriptor that names the display limits
 * for which it was made. Its packets carry <em>sections</em>. Each section holds one sample, which
 * says how far the backlight may be dimmed, and the presentation timestamp (PTS) of the first
 * picture to which the sample applies.
 *
 * <p>A section is sent at least 100 ms before its picture is shown, and is repeated at least once a
 * second so that a receiver can tune in anywhere. In a stream of constant bit rate, sections
 * replace null packets. Audio and video are never changed.
 *
 * <h2>Times</h2>
 *
 * <p>A PTS counts 90,000 ticks a second in 33 bits, so it wraps after 26.5 hours, and it may
 * restart where two recordings are joined. This package therefore uses a <em>continuous clock</em>:
 * it starts at the first picture's PTS and runs on where the PTS wraps or restarts. Forward gaps
 * are kept.
 *
 * <h2>Which class to use</h2>
 *
 * <p>{@link org.greenmetadata.ts.TsFile} reads, writes and strips the metadata of a file. For a
 * live stream or a pipe, {@link org.greenmetadata.ts.TsInserter} adds metadata and {@link
 * org.greenmetadata.ts.TsReader} finds it. {@link org.greenmetadata.ts.TsCodec} has only the bytes
 * of the descriptor and the section, for a muxer or demuxer of your own.
 *
 * <pre>{@code
 * void addMetadata(Path input, Timeline timeline, Path output) throws IOException {
 *   try (TsFile file = TsFile.open(input, TsOptions.DEFAULT)) {
 *     file.mux(timeline, output);
 *   }
 * }
 *
 * void printSamples(InputStream broadcast) throws IOException {
 *   TsReader.Listener printer =
 *       new TsReader.Listener() {
 *         public void onFormat(MetadataFormat format) {
 *           System.out.println("PSNR targets in dB: " + format.targets());
 *         }
 *
 *         public void onSample(Sample sample) {
 *           double seconds = (double) sample.time() / TsCodec.TIMESCALE;
 *           System.out.println(seconds + " s: clip at " + sample.sets().get(0).clipLevel(1));
 *         }
 *       };
 *   try (TsReader reader = new TsReader(printer)) {
 *     broadcast.transferTo(reader);
 *   }
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.ts;

import org.jspecify.annotations.NullMarked;
