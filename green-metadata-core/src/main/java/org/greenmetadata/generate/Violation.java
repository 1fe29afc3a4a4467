package org.greenmetadata.generate;

/**
 * A place where metadata breaks a guarantee, as {@link MetadataVerifier} reports it. Immutable.
 *
 * @param rule the guarantee that is broken
 * @param time where it is first broken, in the timeline's ticks
 * @param detail what is wrong, in words for people
 */
public record Violation(Rule rule, long time, String detail) {
  /** The guarantees of generated metadata. A later release may add one. */
  public enum Rule {
    /**
     * Every frame meets its quality level's PSNR target, level 0 clips no pixel, and no level has a
     * higher clip level than the one before.
     */
    QUALITY(1),
    /** A clip level changes by at most the variation, and then holds for the interval. */
    FLICKER(2),
    /** The PSNR that a sample states is the true one over its frames, rounded. */
    HONEST_PSNR(3),
    /**
     * The contrast window is at least as wide as the last quality level's clip level, and its
     * bounds move without flicker.
     */
    CONTRAST(4),
    /**
     * Every sample starts at a frame's presentation time, and every frame is covered by a sample.
     */
    TIME(5),
    /** A picture that was not measured, or is HDR, is not dimmed. */
    UNMEASURED(6);

    private final int number;

    Rule(int number) {
      this.number = number;
    }

    /** {@return the rule's number in the documentation and in messages, from 1} */
    public int number() {
      return number;
    }
  }
}
