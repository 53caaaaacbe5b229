package org.retromount.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Makes the files that a race copies, and returns the steps that use them. */
final class Sources {
  private static final int MIB = 1 << 20;

  private final Path work;
  private final Random random = new Random(1802);

  Sources(Path work) {
    this.work = work;
  }

  /** The five steps of {@code ./dev bench files}. */
  List<Step> bigFileAndTree() throws IOException {
    List<Step> steps = new ArrayList<>(file("big", 100));
    steps.addAll(tree("tree", 20, 100));
    return steps;
  }

  List<Step> file(String name, int mebibytes) throws IOException {
    write(work.resolve(name), mebibytes * MIB);
    return Step.ofFile(name);
  }

  List<Step> tree(String name, int folders, int filesInEach) throws IOException {
    for (int folder = 0; folder < folders; folder++) {
      Path path = Files.createDirectories(work.resolve(name).resolve("dir" + folder));
      for (int file = 0; file < filesInEach; file++) {
        write(path.resolve("file" + file + ".dat"), 1 + random.nextInt(8192));
      }
    }
    return Step.ofTree(name);
  }

  private void write(Path file, int size) throws IOException {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    Files.write(file, bytes);
  }
}
