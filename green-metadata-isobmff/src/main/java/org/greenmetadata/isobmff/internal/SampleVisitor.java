package org.greenmetadata.isobmff.internal;

import java.io.IOException;

/** Takes each position of a {@link StoredSample} cursor. */
interface SampleVisitor {
  void visit(StoredSample sample) throws IOException;
}
