package org.greenmetadata.streaming;

/**
 * How to play one segment. Immutable.
 *
 * @param rendition the encoding to fetch
 * @param level the display level, 0 for lossless
 * @param joules the modelled energy
 * @param psnr the quality in dB, from the errors of coding and of clipping added up
 */
public record Choice(Rendition rendition, int level, double joules, double psnr) {}
