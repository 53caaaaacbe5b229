package org.retromount.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import org.retromount.tree.FileTree;

/** A plain in-memory tree, by absolute paths, to compare a volume with. */
public final class Model {
  private final NavigableMap<String, byte[]> files = new TreeMap<>();
  private final NavigableSet<String> directories = new TreeSet<>();

  /** Returns what a tree holds. */
  public static Model of(FileTree tree) throws IOException {
    Model model = new Model();
    model.gather(tree, "");
    return model;
  }

  private void gather(FileTree tree, String directory) throws IOException {
    for (FileTree.Entry entry : tree.list(directory)) {
      String path = directory + "/" + entry.name();
      if (entry.node().isDirectory()) {
        directories.add(path);
        gather(tree, path);
      } else {
        files.put(path, tree.readAll(path));
      }
    }
  }

  /** Returns the same bytes for the same seed, with no zero among them. */
  public static byte[] content(long seed, int length) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    for (int i = 0; i < length; i++) {
      bytes[i] = bytes[i] == 0 ? 1 : bytes[i];
    }
    return bytes;
  }

  /** Returns the files, for reading and changing. */
  public NavigableMap<String, byte[]> files() {
    return files;
  }

  /** Returns the directories but the root, for reading and changing. */
  public NavigableSet<String> directories() {
    return directories;
  }

  /** Returns whether anything is at a path. */
  public boolean has(String path) {
    return files.containsKey(path) || directories.contains(path);
  }

  /** Returns whether a directory has no entry. */
  public boolean isEmpty(String directory) {
    return files.subMap(directory + "/", directory + "0").isEmpty()
        && directories.subSet(directory + "/", directory + "0").isEmpty();
  }

  /** Writes into a file. */
  public void write(String path, int position, byte[] bytes) {
    byte[] old = files.get(path);
    byte[] changed = Arrays.copyOf(old, Math.max(old.length, position + bytes.length));
    System.arraycopy(bytes, 0, changed, position, bytes.length);
    files.put(path, changed);
  }

  /** Moves a file, or a directory with all that it holds. */
  public void move(String from, String to) {
    for (String path : List.copyOf(files.keySet())) {
      if ((path + "/").startsWith(from + "/")) {
        files.put(to + path.substring(from.length()), files.remove(path));
      }
    }
    for (String path : List.copyOf(directories)) {
      if ((path + "/").startsWith(from + "/")) {
        directories.remove(path);
        directories.add(to + path.substring(from.length()));
      }
    }
  }

  /** Asserts that {@code actual} has just these paths and bytes. */
  public void assertMatches(Model actual) {
    assertThat(actual.directories).as("directories").isEqualTo(directories);
    assertThat(actual.files.keySet()).as("files").isEqualTo(files.keySet());
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      assertThat(Arrays.mismatch(actual.files.get(file.getKey()), file.getValue()))
          .as("first wrong byte of %s", file.getKey())
          .isEqualTo(-1);
    }
  }
}
