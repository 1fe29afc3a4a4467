package org.greenmetadata.streaming;

/**
 * One way to play a segment of an adaptive stream, with its cost and quality. Immutable.
 *
 * @param rendition the encoding to fetch
 * @param level the Green Metadata quality level to dim the display by, 0 for lossless
 * @param joules the modelled energy that the device spends on the segment
 * @param psnr the quality in dB, from the errors of coding and of clipping added up
 */
public record Choice(Rendition rendition, int level, double joules, double psnr) {}
