package org.greenmetadata.toolkit.result;

/**
 * A streaming presentation that has got metadata. Immutable.
 *
 * @param summary the metadata that its videos share
 * @param videos the number of videos
 */
public record Presentation(Summary summary, int videos) {}
