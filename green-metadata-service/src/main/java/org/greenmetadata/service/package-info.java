/**
 * An HTTP service that tells players how far a video lets them dim an LCD's backlight, after the
 * design of Lin et al. It suits videos that carry no Green Metadata and cannot be changed.
 *
 * <p>A client names a video: a path in the service's media folder, or a URL on a server that the
 * operator has allowed. The first request starts an analysis and gets status 202 with {@code
 * Retry-After}. The client plays undimmed meanwhile, and asks again. Results are kept in a cache on
 * disk, so each version of a video is decoded only once.
 *
 * <ul>
 *   <li>{@code /v1/metadata?video=NAME} returns an MP4 with only the Green Metadata track, for a
 *       player that dims the backlight and brightens the pixels to match.
 *   <li>{@code /v1/backlight?video=NAME&device=DEVICE} returns backlight levels over time as CSV,
 *       for a player that cannot change pixels. {@code /v1/devices} lists the devices.
 *   <li>{@code /health} and {@code /metrics} are for monitoring.
 * </ul>
 *
 * <p>{@link org.greenmetadata.service.BacklightService} runs the service inside a program:
 *
 * <pre>{@code
 * void serveUntil(CountDownLatch stop, Path media, Path cache)
 *     throws IOException, InterruptedException {
 *   try (BacklightService service =
 *       BacklightService.builder(media, cache)
 *           .port(8080)
 *           .allowOrigin(URI.create("https://media.example.com"))
 *           .start()) {
 *     System.out.println("listening on port " + service.port());
 *     stop.await();
 *   }
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.service;

import org.jspecify.annotations.NullMarked;
