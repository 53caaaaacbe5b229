package org.retromount.tree;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.retromount.volume.Node;
import org.retromount.volume.Volume;
import org.retromount.volume.VolumeException;

/**
 * Entries that go by a temporary name which the format cannot hold. On disk each has an alias, and
 * keeps it if the tool never renames it.
 */
final class Aliases {
  private final Volume volume;
  private final IdentityHashMap<Node, Place> places = new IdentityHashMap<>();
  private final Map<Place, Node> nodes = new HashMap<>();
  private int serial;

  private record Place(Node directory, String name) {}

  Aliases(Volume volume) {
    this.volume = volume;
  }

  /** Returns the entry that answers to a name, be it a temporary or a stored one. */
  @Nullable Node lookup(Node directory, String name) throws IOException {
    if (places.isEmpty()) {
      return volume.lookup(directory, name);
    }
    Node node = nodes.get(new Place(directory, name));
    return node != null ? node : volume.lookup(directory, name);
  }

  /** Returns the name under which a node is listed. */
  String nameOf(Node node) {
    Place place = places.get(node);
    return place == null ? node.name() : place.name();
  }

  /** Returns the name to store for a new entry: its own if that is legal, or else an alias. */
  String storedName(Node directory, String name) throws IOException {
    try {
      volume.names().check(name);
      return name;
    } catch (VolumeException illegal) {
      if (!TemporaryNames.matches(name, other -> exists(directory, other))) {
        throw new VolumeException(
            illegal.fault(),
            illegal.getMessage() + "; '" + volume.names().suggest(name) + "' would do");
      }
    }
    String alias;
    do {
      // Legal on Elf/OS, as an 8.3 name, and on both Apple formats.
      alias = "TMP" + (++serial % 100_000) + ".TMP";
    } while (volume.lookup(directory, alias) != null);
    return alias;
  }

  private boolean exists(Node directory, String name) {
    try {
      return volume.lookup(directory, name) != null;
    } catch (IOException unreadable) {
      return false;
    }
  }

  /** Records that a node now goes by {@code name} and is stored as {@code stored}. */
  void named(Node node, Node directory, String name, String stored) {
    forget(node);
    if (!name.equals(stored)) {
      Place place = new Place(directory, name);
      places.put(node, place);
      nodes.put(place, node);
    }
  }

  List<FileTree.Entry> entries() {
    List<FileTree.Entry> entries = new ArrayList<>();
    nodes.forEach((place, node) -> entries.add(new FileTree.Entry(place.name(), node)));
    entries.sort(Comparator.comparing(FileTree.Entry::name));
    return entries;
  }

  /** Returns whether a node goes by a temporary name. */
  boolean has(Node node) {
    return places.containsKey(node);
  }

  void forget(Node node) {
    Place place = places.remove(node);
    if (place != null) {
      nodes.remove(place);
    }
  }
}
