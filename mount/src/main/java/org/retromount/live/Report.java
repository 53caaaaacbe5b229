package org.retromount.live;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * How a mount ended. Each string is one line for the user.
 *
 * @param results what was done
 * @param remarks what the user may not have noticed
 * @param failures what went wrong, each with the way out
 */
public record Report(List<String> results, List<String> remarks, List<String> failures) {
  static final Report SILENT = new Report(List.of(), List.of(), List.of());

  /** Keeps a line within what {@code writeUTF} takes. */
  private static final int LONGEST_LINE = 16_000;

  /** Copies the lines. */
  public Report {
    results = List.copyOf(results);
    remarks = List.copyOf(remarks);
    failures = List.copyOf(failures);
  }

  static Report result(String line) {
    return new Report(List.of(line), List.of(), List.of());
  }

  static Report remarks(List<String> lines) {
    return new Report(List.of(), lines, List.of());
  }

  static Report failure(String... lines) {
    return new Report(List.of(), List.of(), List.of(lines));
  }

  /** Returns whether every edit is in the image. */
  public boolean ok() {
    return failures.isEmpty();
  }

  Report and(Report more) {
    return new Report(
        join(results, more.results), join(remarks, more.remarks), join(failures, more.failures));
  }

  private static List<String> join(List<String> first, List<String> second) {
    List<String> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }

  void writeTo(DataOutputStream out) throws IOException {
    for (List<String> lines : List.of(results, remarks, failures)) {
      out.writeInt(lines.size());
      for (String line : lines) {
        out.writeUTF(line.substring(0, Math.min(line.length(), LONGEST_LINE)));
      }
    }
  }

  static Report readFrom(DataInputStream in) throws IOException {
    return new Report(readLines(in), readLines(in), readLines(in));
  }

  private static List<String> readLines(DataInputStream in) throws IOException {
    List<String> lines = new ArrayList<>();
    for (int count = in.readInt(); count > 0; count--) {
      lines.add(in.readUTF());
    }
    return lines;
  }
}
