/**
 * Views of decoded pictures, and their histograms.
 *
 * <p>A {@link org.greenmetadata.picture.Picture} wraps a decoder's own buffers without copying
 * them. Each {@link org.greenmetadata.picture.Plane} gives a buffer and its strides, and a {@link
 * org.greenmetadata.picture.YuvFormat} says how the values convert to RGB. Use the stream's own
 * matrix and range, since a wrong one changes which pixels clip.
 *
 * <p>Dimming the backlight clips the R, G and B values above a clip level, and the error depends
 * only on how often each value occurs. So a {@link org.greenmetadata.picture.Histogram} of 256
 * counts is all that the generator keeps of a frame.
 *
 * <pre>{@code
 * // The lowest clip level at which an I420 frame keeps 40 dB.
 * int clipLevel(ByteBuffer y, ByteBuffer u, ByteBuffer v, int width, int height) {
 *   int chromaStride = (width + 1) / 2;
 *   Picture frame =
 *       Picture.planar(
 *           YuvFormat.yuv420(YuvFormat.Matrix.BT709),
 *           width,
 *           height,
 *           Plane.of(y, width),
 *           Plane.of(u, chromaStride),
 *           Plane.of(v, chromaStride));
 *   return new HistogramCounter().count(frame).floor(40);
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.picture;

import org.jspecify.annotations.NullMarked;
