package org.retromount.bench;

import java.io.IOException;
import java.util.List;

/**
 * One timed use of a mount. It has a new mount, so nothing is cached in it.
 *
 * @param check what must succeed afterwards for the time to count
 */
record Step(String work, boolean onNewDisk, String script, String check) {
  /** Writes a file and reads it. */
  static List<Step> ofFile(String file) {
    return List.of(
        new Step("write " + file, true, "cp " + file + " mnt", ""),
        new Step("read " + file, false, "cat mnt/" + file + " > /dev/null", same(file)));
  }

  /** Writes a tree, reads it and removes it. */
  static List<Step> ofTree(String tree) {
    String read = "find mnt/" + tree + " -type f -exec cat {} + > /dev/null";
    return List.of(
        new Step("write " + tree, true, "cp -r " + tree + " mnt", ""),
        new Step("read " + tree, false, read, same(tree)),
        new Step("remove " + tree, false, "rm -r mnt/" + tree, ""));
  }

  private static String same(String name) {
    return "diff -r " + name + " mnt/" + name;
  }

  Step withoutComparing() {
    return new Step(work, onNewDisk, script, "");
  }

  /** Returns the seconds that this takes. */
  double time(Shell shell, Contestant contestant) throws IOException {
    if (onNewDisk) {
      shell.run("rm -f " + contestant.image() + "; " + contestant.mkfs());
    }
    // Otherwise the host writes one contestant's pages out during the next one's turn.
    shell.run("sync -f .; " + contestant.mount());
    try {
      double seconds = shell.time(script);
      shell.run(check);
      return seconds;
    } finally {
      shell.run(contestant.unmount());
    }
  }
}
