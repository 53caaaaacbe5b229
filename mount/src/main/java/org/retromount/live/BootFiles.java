package org.retromount.live;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.retromount.tree.FileTree;
import org.retromount.volume.Node;
import org.retromount.volume.Options;
import org.retromount.volume.Usage;
import org.retromount.volume.Volume;

/** Finds the files that edits changed among those that the boot reads. */
final class BootFiles {
  private static final int CHUNK = 64 << 10;

  private final FileTree before;
  private final FileTree after;

  private BootFiles(Volume before, Volume after) {
    this.before = new FileTree(before);
    this.after = new FileTree(after);
  }

  /** Returns each such path, followed by what became of it. */
  static List<String> changed(Assessment before, Assessment after, Options options)
      throws IOException {
    Set<String> paths = new LinkedHashSet<>(before.boot().filesRead());
    paths.addAll(after.boot().filesRead());
    List<String> changed = new ArrayList<>();
    try (Volume original = before.partition().open(options);
        Volume edited = after.partition().open(options)) {
      BootFiles files = new BootFiles(original, edited);
      for (String path : paths) {
        files.change(path).ifPresent(how -> changed.add(path + " (" + how + ")"));
      }
    }
    return changed;
  }

  private Optional<String> change(String path) throws IOException {
    Optional<Node> was = file(before, path);
    Optional<Node> is = file(after, path);
    if (was.isEmpty() || is.isEmpty()) {
      return was.isPresent() ? Optional.of("removed") : is.map(node -> "new");
    }
    if (!sameBytes(was.get(), is.get())) {
      return Optional.of("changed");
    }
    if (!was.get().permissions().equals(is.get().permissions())) {
      return Optional.of("flags changed");
    }
    return places(before, path).equals(places(after, path))
        ? Optional.empty()
        : Optional.of("moved on the disk");
  }

  private static Optional<Node> file(FileTree tree, String path) {
    try {
      return tree.find(path).filter(node -> !node.isDirectory());
    } catch (IOException fileInPlaceOfItsDirectory) {
      return Optional.empty();
    }
  }

  private boolean sameBytes(Node was, Node is) throws IOException {
    boolean same = was.size() == is.size();
    for (long at = 0; same && at < was.size(); at += CHUNK) {
      same = chunk(before, was, at).equals(chunk(after, is, at));
    }
    return same;
  }

  private static ByteBuffer chunk(FileTree tree, Node file, long position) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(CHUNK);
    tree.volume().read(file, position, bytes);
    return bytes.flip();
  }

  private static List<Usage.Region> places(FileTree tree, String path) throws IOException {
    return tree.volume().usage().regions().stream()
        .filter(region -> region.owner().equals(path))
        .toList();
  }
}
