package org.greenmetadata.toolkit.result;

/**
 * The result of adding metadata to an HLS or DASH presentation. Immutable.
 *
 * @param summary the metadata that the presentation's videos share
 * @param videos the number of videos that have the metadata
 */
public record Presentation(Summary summary, int videos) {}
