package org.greenmetadata.generate;

/**
 * A broken guarantee. Immutable.
 *
 * @param rule which one
 * @param time where it is first broken, in the timeline's ticks
 * @param detail what is wrong, in words for people
 */
public record Violation(Rule rule, long time, String detail) {
  /** The guarantees of generated metadata. A later release may add one. */
  public enum Rule {
    /** Every frame meets its level's target, level 0 clips nothing, and levels fall. */
    QUALITY(1),
    /** Clip levels keep the variation and hold for the interval. */
    FLICKER(2),
    /** A sample's PSNR is that of its frames, rounded. */
    HONEST_PSNR(3),
    /** The window is at least as wide as the lowest level, and moves without flicker. */
    CONTRAST(4),
    /** Samples start at frames, and every frame has one. */
    TIME(5),
    /** A picture that was not measured, or is HDR, is not dimmed. */
    UNMEASURED(6);

    private final int number;

    Rule(int number) {
      this.number = number;
    }

    /** Returns the rule's number in the documentation. */
    public int number() {
      return number;
    }
  }
}
