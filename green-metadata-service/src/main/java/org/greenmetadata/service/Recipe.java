package org.greenmetadata.service;

import org.greenmetadata.generate.GeneratorSettings;
import org.greenmetadata.internal.Digests;

/**
 * The generator's settings, as the cache knows them.
 *
 * @param measureName what tells their measure from others; empty without one
 */
record Recipe(GeneratorSettings settings, String measureName) {
  static final Recipe DEFAULT = new Recipe(GeneratorSettings.DEFAULT, "");

  /**
   * The default settings add nothing to a video's key, so caches that know no others still serve.
   */
  String metadataEntry(Video video) {
    return (text().equals(DEFAULT.text()) ? video.key() : Digests.of(video.key(), text()))
        + ".metadata";
  }

  private String text() {
    return measureName + settings.identity();
  }
}
