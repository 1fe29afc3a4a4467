/**
 * Dims a Linux laptop's panel while mpv plays, and measures the panel and the battery.
 *
 * <h2>How it dims</h2>
 *
 * <p>A film's metadata says how far the backlight may go down in each scene. {@link
 * org.greenmetadata.mpv.MpvDimmer} follows mpv's playback over its IPC socket, lowers the backlight
 * through the kernel's sysfs or systemd-logind, and raises mpv's {@code contrast} so that the
 * picture looks as before. It dims only on battery and in full screen, and restores the user's
 * brightness afterwards. {@link org.greenmetadata.mpv.MpvScript} installs a script with which plain
 * mpv starts the dimmer by itself.
 *
 * <pre>{@code
 * int playDimmed(String film) throws IOException, InterruptedException {
 *   return MpvDimmer.DEFAULT
 *       .withMessages(System.err::println)
 *       .play(List.of(film), List.of("--fullscreen"));
 * }
 * }</pre>
 *
 * <h2>Without mpv</h2>
 *
 * <p>Another Linux player can use the parts: {@link org.greenmetadata.mpv.Panel} sets the
 * backlight, and {@link org.greenmetadata.mpv.Battery} reads the charge. {@link
 * org.greenmetadata.mpv.Calibration} uses both to measure the backlight's watts, so that a modelled
 * saving is that of this laptop. Each takes the path of sysfs, so a test can pass a folder of plain
 * files.
 *
 * <pre>{@code
 * DisplayProfile measureThisLaptop() throws IOException, InterruptedException {
 *   Path sysfs = Path.of("/sys");
 *   try (Panel panel = Panel.open(sysfs, null)) {
 *     Calibration result = Calibration.measure(panel, sysfs, share -> {});
 *     System.out.printf("The backlight draws %.1f W%n", result.watts());
 *     return result.profile();
 *   }
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.mpv;

import org.jspecify.annotations.NullMarked;
