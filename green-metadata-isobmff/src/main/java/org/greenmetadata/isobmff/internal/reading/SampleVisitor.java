package org.greenmetadata.isobmff.internal.reading;

import java.io.IOException;

/**
 * Receives a track's samples in turn. The {@link StoredSample} is reused, so it must not be kept.
 */
public interface SampleVisitor {
  void visit(StoredSample sample) throws IOException;
}
