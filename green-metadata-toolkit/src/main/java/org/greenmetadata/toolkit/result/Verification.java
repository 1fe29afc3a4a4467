package org.greenmetadata.toolkit.result;

import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.Violation;

/**
 * The result of checking metadata against its video. Immutable.
 *
 * @param timeline the metadata, with the targets that it was held to
 * @param frames the number of frames decoded
 * @param violations what is broken, in order of time; nothing if every rule holds
 */
public record Verification(Timeline timeline, long frames, List<Violation> violations) {}
