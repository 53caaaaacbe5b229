package org.retromount.fuzz;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.retromount.tree.FileTree;
import org.retromount.volume.VolumeException;

/** Makes edits by number, and knows which files they must have left alone. */
final class Editor {
  private static final int KINDS = 7;

  private final FileTree tree;
  private final List<String> paths;
  private final Map<String, Long> untouched;
  private final List<String> history = new ArrayList<>();

  Editor(FileTree tree, Map<String, Long> contents) {
    this.tree = tree;
    this.paths = List.copyOf(contents.keySet());
    this.untouched = new LinkedHashMap<>(contents);
    // A made-up name, such as that of a twin, may pass to another entry when the volume reopens.
    untouched.keySet().removeIf(path -> path.contains("~"));
    // The attributes of a file that is renamed or deleted are brought up to date in here.
    untouched.keySet().removeIf(path -> path.equalsIgnoreCase("/EA DATA. SF"));
  }

  Map<String, Long> untouched() {
    return untouched;
  }

  void edit(int choice) throws IOException {
    String path = paths.isEmpty() ? "/ONE" : paths.get(choice / KINDS % paths.size());
    String beside = path.substring(0, path.lastIndexOf('/')) + "/NEW" + history.size();
    history.add(choice % KINDS + " " + path);
    try {
      switch (choice % KINDS) {
        case 0 -> tree.writeAll(beside, Seed.filled(5000, 'n'));
        case 1 -> tree.createDirectory(beside);
        case 2 -> tree.writeAll(touch(path), Seed.filled(choice * 50, 'w'));
        case 3 -> tree.truncate(tree.get(touch(path)), choice * 50L);
        case 4 -> tree.rename(touch(path), "/MOVED" + history.size());
        case 5 -> tree.rename(touch(path), touch("/SPLIT"));
        default -> {
          if (tree.get(touch(path)).isDirectory()) {
            tree.deleteDirectory(path);
          } else {
            tree.delete(path);
          }
        }
      }
    } catch (VolumeException refusal) {
      Inspection.requireOneLine(refusal.getMessage());
    }
  }

  /** Other spellings of a name, and the forks of a file, go with it. */
  private String touch(String path) {
    untouched.keySet().removeIf(other -> other.regionMatches(true, 0, path, 0, path.length()));
    return path;
  }

  @Override
  public String toString() {
    return "edits " + history;
  }
}
