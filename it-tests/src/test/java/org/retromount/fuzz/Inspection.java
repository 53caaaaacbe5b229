package org.retromount.fuzz;

import static org.retromount.fuzz.Target.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import org.retromount.volume.Limits;
import org.retromount.volume.Node;
import org.retromount.volume.Printable;
import org.retromount.volume.Volume;
import org.retromount.volume.VolumeException;

/** Asks a volume all that a reader can, and holds it to what {@link Volume} promises. */
final class Inspection {
  /** What {@link #contents} gives a directory, and a file that is refused. */
  static final long DIRECTORY = -1;

  static final long UNREADABLE = -2;

  private final Volume volume;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 14);
  private final Map<String, Long> contents = new LinkedHashMap<>();

  private Inspection(Volume volume) {
    this.volume = volume;
  }

  /** Returns every path, with a checksum of the file's size, start and end. */
  static Map<String, Long> contents(Volume volume) throws IOException {
    volume.describe();
    volume.usage();
    long free = volume.space().freeUnits();
    require(free >= 0 && free <= volume.space().totalUnits(), "free space is possible", free);
    Inspection inspection = new Inspection(volume);
    inspection.walk(volume.root(), "", 0);
    return inspection.contents;
  }

  static void requireOneLine(String message) {
    require(message != null && !message.isBlank(), "a refusal has words");
    require(message.lines().count() == 1, "a refusal is one line", message);
  }

  private void walk(Node directory, String path, int depth) throws IOException {
    require(depth <= Limits.DEPTH, "the tree is finite", path);
    Set<String> seen = new HashSet<>();
    for (Node node : volume.list(directory)) {
      String name = node.name();
      require(isPlain(name), "a name is plain", name);
      require(seen.add(name), "a name is unique", name);
      require(node.equals(volume.lookup(directory, name)), "a name finds its entry", name);
      require(node.size() >= 0, "a size is possible", name);
      node.modified();
      node.permissions();
      contents.put(path + "/" + name, checksum(node));
      if (node.isDirectory()) {
        walk(node, path + "/" + name, depth + 1);
      }
    }
  }

  private static boolean isPlain(String name) {
    return !Set.of("", ".", "..").contains(name)
        && name.chars().noneMatch(c -> c == '/' || Printable.isControl(c));
  }

  private long checksum(Node node) throws IOException {
    try {
      volume.attributes(node);
      if (node.isDirectory()) {
        return DIRECTORY;
      }
      CRC32 sum = new CRC32();
      for (long at : new long[] {0, Math.max(1, node.size() - buffer.capacity())}) {
        int count = volume.read(node, at, buffer.clear());
        require(count == buffer.position(), "a read counts what it gave", node.name());
        sum.update(buffer.flip());
      }
      return sum.getValue() + node.size();
    } catch (VolumeException refusal) {
      requireOneLine(refusal.getMessage());
      return node.isDirectory() ? DIRECTORY : UNREADABLE;
    }
  }
}
