/**
 * The encoder's side: generates Green Metadata from decoded frames, and verifies it.
 *
 * <p>For each frame and quality level, the {@link org.greenmetadata.generate.MetadataGenerator}
 * finds the <em>floor</em>: the lowest clip level at which the frame still meets the level's PSNR
 * target. Following the floors directly would flicker, so it plans the lowest curve above them that
 * keeps the display's limits. The backlight must start to rise before a bright scene, so samples
 * come out some time after their frames went in. {@link
 * org.greenmetadata.generate.GeneratorSettings} can bound that delay for live video.
 *
 * <p>Measure the pictures that a viewer's decoder will produce. Coding changes pixel values, so
 * metadata from an encoder's input can narrowly miss its targets. The {@link
 * org.greenmetadata.generate.MetadataVerifier} checks any timeline against the decoded frames.
 *
 * <pre>{@code
 * // The frames are shown at 25 Hz, so a tick is one frame.
 * Timeline generate(Iterable<Picture> frames) {
 *   GeneratorSettings settings = GeneratorSettings.DEFAULT;
 *   Timeline.Builder samples = Timeline.builder(settings.format(25));
 *   MetadataGenerator generator = new MetadataGenerator(settings, 25, samples::add);
 *   long time = 0;
 *   for (Picture frame : frames) {
 *     generator.add(time++, frame);
 *   }
 *   generator.finish();
 *   return samples.build(time);
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.generate;

import org.jspecify.annotations.NullMarked;
