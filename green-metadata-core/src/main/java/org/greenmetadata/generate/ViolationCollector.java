package org.greenmetadata.generate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.greenmetadata.DisplayLimits;
import org.greenmetadata.Variants;
import org.greenmetadata.generate.Violation.Rule;
import org.greenmetadata.internal.Text;

/**
 * Collects the violations that verifying finds. It keeps only the first for each rule and subject
 * (such as "level 2" of a variant), because one fault tends to repeat all through a video.
 */
final class ViolationCollector {
  private final Variants variants;
  private final Map<String, Violation> first = new LinkedHashMap<>();

  ViolationCollector(Variants variants) {
    this.variants = variants;
  }

  void add(Rule rule, String key, long time, String detail) {
    first.putIfAbsent(rule + key, new Violation(rule, time, detail));
  }

  /**
   * Adds a violation whose text is the subject, the variant if there are several, and the
   * predicate.
   */
  void add(Rule rule, int variant, String subject, long time, String predicate) {
    DisplayLimits limits = variants.get(variant);
    String where =
        variants.size() == 1
            ? ""
            : Text.format(" (%d ms, variation %d)", limits.intervalMillis(), limits.variation());
    add(rule, variant + subject, time, subject + where + " " + predicate);
  }

  List<Violation> sorted() {
    List<Violation> violations = new ArrayList<>(first.values());
    violations.sort(Comparator.comparingLong(Violation::time).thenComparing(Violation::rule));
    return List.copyOf(violations);
  }
}
