package org.retromount.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Times by work and contestant, printed as a table of medians. */
final class Results {
  private final Map<String, Map<String, List<Double>>> times = new LinkedHashMap<>();
  private final Set<String> contestants = new LinkedHashSet<>();

  void add(String work, String contestant, double seconds) {
    contestants.add(contestant);
    times
        .computeIfAbsent(work, unused -> new LinkedHashMap<>())
        .computeIfAbsent(contestant, unused -> new ArrayList<>())
        .add(seconds);
  }

  double median(String work, String contestant) {
    List<Double> sorted = times.get(work).get(contestant).stream().sorted().toList();
    return sorted.get(sorted.size() / 2);
  }

  /** Returns the sum of the medians of some steps. */
  double medians(List<Step> steps, Contestant contestant) {
    return steps.stream().mapToDouble(step -> median(step.work(), contestant.name())).sum();
  }

  void print() {
    StringBuilder table = new StringBuilder(format("%n%-24s", "median seconds"));
    contestants.forEach(name -> table.append(format("%12s", name)));
    times.forEach(
        (work, row) -> {
          table.append(format("%n%-24s", work));
          for (String name : contestants) {
            table.append(
                row.containsKey(name) ? format("%12.3f", median(work, name)) : " ".repeat(12));
          }
        });
    System.out.println(table + "\n");
  }

  /** Prints a figure beside the most that it should be. */
  static void judge(String what, double figure, double target) {
    System.out.println(
        format(
            "%-52s %8.3f   target %6.2f   %s",
            what, figure, target, figure <= target ? "met" : "MISSED"));
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
