package org.greenmetadata.isobmff.internal.reading;

import java.io.IOException;

/** Takes each position of a {@link StoredSample} cursor. */
public interface SampleVisitor {
  void visit(StoredSample sample) throws IOException;
}
