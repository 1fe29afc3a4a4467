/**
 * The binary syntax of Green Metadata, for programs that have their own muxer or demuxer.
 *
 * <p>A stream states its variants once, in a <em>limits list</em>: the backlight intervals and
 * variations that it serves. MP4 keeps that list in the sample entry's {@code dfcC} box, and MPEG-2
 * TS in a descriptor of the PMT. Each sample is then one <em>unit</em>: the number of quality
 * levels, and for each variant a contrast window, clip levels and PSNRs. A unit holds neither its
 * time nor its number of variants, so decoding takes both from the container.
 *
 * <pre>{@code
 * byte[] mp4Sample(Sample sample) {
 *   return PayloadCodec.MP4.encodeUnit(sample);
 * }
 *
 * Sample decode(byte[] limitsList, byte[] unit, long time) throws GreenMetadataException {
 *   Variants variants = PayloadCodec.MP4.decodeLimits(ByteBuffer.wrap(limitsList));
 *   return PayloadCodec.MP4.decodeUnit(ByteBuffer.wrap(unit), variants, time);
 * }
 * }</pre>
 */
@NullMarked
package org.greenmetadata.codec;

import org.jspecify.annotations.NullMarked;
