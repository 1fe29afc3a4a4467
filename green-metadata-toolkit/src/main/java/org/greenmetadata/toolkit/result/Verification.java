package org.greenmetadata.toolkit.result;

import java.util.List;
import org.greenmetadata.Timeline;
import org.greenmetadata.generate.Violation;

/**
 * The result of checking metadata against its video. Immutable.
 *
 * @param timeline the metadata, with the PSNR targets that were checked
 * @param frames the number of frames decoded
 * @param violations the broken rules in order of time; empty if every rule holds
 */
public record Verification(Timeline timeline, long frames, List<Violation> violations) {}
