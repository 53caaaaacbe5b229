package org.retromount.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The benchmark behind {@code ./dev bench}. Each figure is a ratio of medians from one run, in
 * which the contestants take turns. See docs/performance.md.
 */
public final class Bench {
  private static final List<String> PARTS =
      List.of("files", "scaling", "memory", "start", "guard", "os2", "atari");

  /** These take long, and run only when named. */
  private static final List<String> BUILD_RACES = List.of("checks", "other");

  private static final String USUAL_ROUNDS = "41";

  private Bench() {}

  /** Takes the launcher, then the parts to run; by default all. */
  public static void main(String[] args) throws IOException {
    List<String> parts = args.length > 1 ? List.of(args).subList(1, args.length) : PARTS;
    if (!parts.stream().allMatch(part -> PARTS.contains(part) || BUILD_RACES.contains(part))) {
      refuse(
          "the parts are " + String.join(", ", PARTS) + ", " + String.join(" and ", BUILD_RACES));
    }
    int rounds = rounds();
    Path work = Files.createTempDirectory("bench");
    Shell shell = new Shell(work, Path.of(args[0]));
    try {
      for (String part : parts) {
        switch (part) {
          case "files" -> new Transfers(shell).compare();
          case "checks" -> new BuildRace(shell, rounds).againstUnchecked();
          case "other" -> new BuildRace(shell, rounds).againstOther();
          case "scaling" -> new Transfers(shell).scale();
          case "memory" -> Footprint.measure(shell);
          case "guard" -> GuardCost.compare(shell);
          case "os2" -> Os2Start.compare(shell);
          case "atari" -> new AtariDesktop(shell).compare();
          default -> new StartUp(shell).compare();
        }
      }
    } finally {
      shell.run("fusermount3 -quz mnt || :; rm -rf --one-file-system \"$PWD\"");
    }
  }

  private static int rounds() {
    String given = System.getenv().getOrDefault("RETROMOUNT_ROUNDS", "");
    String rounds = given.isEmpty() ? USUAL_ROUNDS : given;
    if (!rounds.matches("[1-9][0-9]{1,3}")) {
      refuse("RETROMOUNT_ROUNDS must be a number from 10 to 9999");
    }
    return Integer.parseInt(rounds);
  }

  private static void refuse(String reason) {
    System.err.println("bench: " + reason);
    System.exit(2);
  }
}
