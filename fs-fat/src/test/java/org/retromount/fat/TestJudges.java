package org.retromount.fat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.retromount.testing.Model;
import org.retromount.testing.Tool;

/** Other people's programs, which make volumes for the driver and read what it wrote. */
final class TestJudges {
  private TestJudges() {}

  /** Returns a volume from mkfs.fat whose free space is full of old data. */
  static byte[] mkfs(Path folder, int kibibytes, String options) throws IOException {
    Path image = Files.createTempFile(folder, "made", ".img");
    Files.write(image, TestDisk.oldData(kibibytes));
    List<Object> words = new ArrayList<>(List.of(options.split(" ", -1)));
    words.add(image);
    Tool.run("mkfs.fat", words.toArray()).ok();
    return Files.readAllBytes(image);
  }

  static Path save(Path folder, byte[] image) throws IOException {
    return Files.write(Files.createTempFile(folder, "judged", ".img"), image);
  }

  /** Returns what fsck.fat objects to, without its banner and its totals. */
  static List<String> fsck(Path image, String... options) throws IOException {
    List<Object> words = new ArrayList<>(List.of(options));
    words.addAll(List.of("-n", image));
    Tool.Result result = Tool.run("fsck.fat", words.toArray());
    return (result.out() + result.err())
        .lines()
        .filter(line -> !line.startsWith("fsck.fat ") && !line.startsWith(image.toString()))
        .toList();
  }

  /** Runs one of the mtools on an image, and returns its output. */
  static String mtools(String tool, Path image, Object... arguments) throws IOException {
    List<Object> words = new ArrayList<>(List.of("-i", image));
    words.addAll(List.of(arguments));
    ProcessBuilder command = Tool.command(tool, words.toArray());
    command.environment().put("MTOOLS_SKIP_CHECK", "1");
    command.environment().put("LC_ALL", "C.UTF-8");
    return Tool.run(command).ok();
  }

  /** Returns the tree as mtools reads it. */
  static Model tree(Path image) throws IOException {
    Path copy = Files.createTempDirectory(image.getParent(), "tree");
    mtools("mcopy", image, "-s", "-n", "::/*", copy);
    Model model = new Model();
    try (Stream<Path> paths = Files.walk(copy)) {
      for (Path path : paths.skip(1).toList()) {
        String name = "/" + copy.relativize(path);
        if (Files.isDirectory(path)) {
          model.directories().add(name);
        } else {
          model.files().put(name, Files.readAllBytes(path));
        }
      }
    }
    return model;
  }
}
