package org.retromount.testing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import org.retromount.tree.FileTree;
import org.retromount.tree.OpenFile;
import org.retromount.volume.Fault;
import org.retromount.volume.Permissions;
import org.retromount.volume.VolumeException;

/** Makes the same seeded edits to a tree and to a model. Its names are legal in every format. */
public final class RandomEdits {
  private static final int[] EDGES = {0, 256, 512, 1024, 2048, 4096, 8192, 32768, 131072};
  private static final int MAX_DEPTH = 4;

  private final Random random;
  private final Model model;
  private final boolean directories;
  private final int maxFileSize;

  /** Will edit what {@code model} lists, and add to it. */
  public RandomEdits(long seed, Model model, boolean directories, int maxFileSize) {
    this.random = new Random(seed);
    this.model = model;
    this.directories = directories;
    this.maxFileSize = maxFileSize;
  }

  /** Makes one edit. One that is refused for lack of space leaves the model as it was. */
  public void step(FileTree tree) throws IOException {
    try {
      switch (model.files().isEmpty() ? 0 : random.nextInt(12)) {
        case 0, 1, 2 -> write(tree, create(tree));
        case 3, 4, 5 -> write(tree, pick(model.files().keySet()));
        case 6 -> truncate(tree, pick(model.files().keySet()));
        case 7 -> delete(tree, pick(model.files().keySet()));
        case 8 -> move(tree, pick(model.files().keySet()), freshPath());
        case 9 -> move(tree, pick(model.files().keySet()), pick(model.files().keySet()));
        default -> editDirectory(tree);
      }
    } catch (VolumeException e) {
      if (e.fault() != Fault.NO_SPACE) {
        throw e;
      }
    }
  }

  private String create(FileTree tree) throws IOException {
    String path = freshPath();
    tree.create(path, Permissions.PLAIN).close();
    model.files().put(path, new byte[0]);
    return path;
  }

  private void write(FileTree tree, String path) throws IOException {
    try (OpenFile file = tree.open(path)) {
      for (int part = random.nextInt(3); part >= 0; part--) {
        int size = model.files().get(path).length;
        int position = random.nextBoolean() ? size : random.nextInt(size + 3000);
        byte[] bytes = Model.content(random.nextLong(), size());
        if (bytes.length > 0 && position + bytes.length <= maxFileSize) {
          file.write(position, ByteBuffer.wrap(bytes));
          model.write(path, position, bytes);
        }
      }
    }
  }

  private void truncate(FileTree tree, String path) throws IOException {
    int size = size();
    tree.truncate(tree.get(path), size);
    model.files().put(path, Arrays.copyOf(model.files().get(path), size));
  }

  private void delete(FileTree tree, String path) throws IOException {
    tree.delete(path);
    model.files().remove(path);
  }

  private void move(FileTree tree, String from, String to) throws IOException {
    tree.rename(from, to);
    model.move(from, to);
  }

  private void editDirectory(FileTree tree) throws IOException {
    String fresh = freshPath();
    if (!directories || fresh.split("/", -1).length > MAX_DEPTH) {
      return;
    }
    if (model.directories().isEmpty() || random.nextInt(3) == 0) {
      tree.createDirectory(fresh);
      model.directories().add(fresh);
      return;
    }
    String directory = pick(model.directories());
    if (model.isEmpty(directory) && random.nextBoolean()) {
      tree.deleteDirectory(directory);
      model.directories().remove(directory);
    } else if (!fresh.startsWith(directory + "/")) {
      move(tree, directory, fresh);
    }
  }

  /** Returns a size at or beside the edge of some format's unit, or else any small one. */
  private int size() {
    int nearEdge = EDGES[random.nextInt(EDGES.length)] + random.nextInt(3) - 1;
    int size = random.nextBoolean() ? Math.max(0, nearEdge) : random.nextInt(6000);
    return Math.min(size, maxFileSize);
  }

  private String freshPath() {
    List<String> parents = new ArrayList<>(model.directories());
    parents.add("");
    while (true) {
      String path = pick(parents) + "/N" + random.nextInt(10_000) + pick(List.of("", ".DAT"));
      if (!model.has(path)) {
        return path;
      }
    }
  }

  private String pick(Collection<String> choices) {
    return List.copyOf(choices).get(random.nextInt(choices.size()));
  }
}
