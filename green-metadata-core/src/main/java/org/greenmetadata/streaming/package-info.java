/**
 * Power-adaptive streaming: chooses the encoding and the dimming that the battery can afford.
 *
 * <p>A player of an adaptive stream can save energy in two ways. A smaller {@link
 * org.greenmetadata.streaming.Rendition} costs less in the radio and the decoder, and a lower Green
 * Metadata quality level costs less in the backlight. Both lower the PSNR. The {@link
 * org.greenmetadata.streaming.StreamSelector} weighs them against each other for every remaining
 * {@link org.greenmetadata.streaming.Segment}, using a {@link
 * org.greenmetadata.streaming.DevicePower} model.
 *
 * <p>The model is never exact, so plan again before each segment and use only the plan's first
 * choice.
 *
 * <pre>{@code
 * // Sets the next segment's dimming, and returns the encoding to fetch.
 * Optional<Rendition> next(List<Segment> remaining, double joulesLeft, PowerOptimizer optimizer) {
 *   DevicePower device = new DevicePower(DisplayProfile.DEFAULT, 500, 400, 60);
 *   Optional<Choice> choice =
 *       new StreamSelector(device).plan(remaining, joulesLeft, 5_000_000).map(plan -> plan.get(0));
 *   choice.ifPresent(first -> optimizer.setLevel(first.level()));
 *   return choice.map(Choice::rendition);
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.streaming;

import org.jspecify.annotations.NullMarked;
