package org.retromount.fuzz;

import static org.retromount.fuzz.Target.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.retromount.cli.InProcess;
import org.retromount.volume.Printable;

/** Copies all out of a damaged disk with the real command, and prints all that is known of it. */
final class GetTarget implements Target {
  private static final List<String> REPORTS =
      List.of("ls -R", "info", "info --json", "info --map", "check", "check --json");

  private final List<Seed> seeds =
      List.of(
          new Seed(Volumes.of("elfos", 80)),
          new Seed(Volumes.of("fat12", 160)),
          new Seed(Volumes.of("fat12", 360)),
          new Seed(Volumes.of("prodos", 140)),
          new Seed(Volumes.of("dos33", 140)));

  GetTarget() throws IOException {}

  @Override
  public void run(Recipe recipe) throws IOException {
    Seed seed = recipe.pick(seeds);
    String report = recipe.pick(REPORTS);
    String style = recipe.oneIn(4) ? "get --text" : "get";
    byte[] disk = seed.damagedFile(recipe);
    try (Scratch scratch = Scratch.create()) {
      Path image = Files.write(scratch.resolve("disk"), disk);
      // The target lies deep, so that a name which climbed out of it would still be seen.
      Path target = Files.createDirectories(scratch.resolve("a/b/c/d/target"));
      command(style, image, "/", target);
      for (Path inner = target; !inner.endsWith("a"); inner = inner.getParent()) {
        List<Path> beside = Scratch.list(inner.getParent());
        require(beside.equals(List.of(inner)), "get stays in its target", beside);
      }
      requirePlainNames(target);
      command(report, image);
      require(Scratch.list(scratch.folder()).size() == 2, "nothing appears beside the image");
      require(Arrays.equals(Files.readAllBytes(image), disk), "reading changes no byte");
    }
  }

  private static void requirePlainNames(Path folder) throws IOException {
    for (Path entry : Scratch.list(folder)) {
      require(Printable.line(entry.toString()).equals(entry.toString()), "names are plain", entry);
      if (Files.isDirectory(entry)) {
        requirePlainNames(entry);
      }
    }
  }

  private static void command(String words, Object... operands) {
    Object[] start = words.split(" ", -1);
    Object[] all = Arrays.copyOf(start, start.length + operands.length, Object[].class);
    System.arraycopy(operands, 0, all, start.length, operands.length);
    InProcess result = InProcess.run(all);
    String text = result.out() + result.err();
    require(result.exit() <= 1, "the exit code is 0 or 1", words, result);
    require(Printable.lines(text).equals(text), "no text acts on the terminal", words, result);
    require(
        !text.contains("internal error") && !text.contains("out of memory"),
        "an error names its cause",
        words,
        result);
  }
}
