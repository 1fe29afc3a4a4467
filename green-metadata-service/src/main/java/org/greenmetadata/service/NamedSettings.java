package org.greenmetadata.service;

import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.internal.Digests;

/**
 * The generator's settings, with what the cache needs to keep results of different settings apart.
 *
 * @param measureName identifies the settings' quality measure, which is code and so cannot be
 *     compared; empty if they have none
 */
record NamedSettings(GeneratorSettings settings, String measureName) {
  static final NamedSettings DEFAULT = new NamedSettings(GeneratorSettings.DEFAULT, "");

  /**
   * Returns the name of the cache entry for a video's metadata. With the default settings the name
   * is just the video's key, so that caches of earlier releases stay valid.
   */
  String metadataEntry(Video video) {
    return (identity().equals(DEFAULT.identity())
            ? video.key()
            : Digests.of(video.key(), identity()))
        + ".metadata";
  }

  private String identity() {
    return measureName + settings.identity();
  }
}
