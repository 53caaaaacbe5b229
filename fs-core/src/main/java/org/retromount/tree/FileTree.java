package org.retromount.tree;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.retromount.volume.Fault;
import org.retromount.volume.Limits;
import org.retromount.volume.Node;
import org.retromount.volume.Permissions;
import org.retromount.volume.Volume;
import org.retromount.volume.VolumeException;

/**
 * A volume by paths, for one thread at a time. Paths start at the root, with or without a leading
 * slash. Refusals are {@link VolumeException}s. Write protection is the caller's to enforce, since
 * only it knows who is asking.
 */
public final class FileTree {
  private final Volume volume;
  private final Aliases aliases;
  private final IdentityHashMap<Node, Integer> handles = new IdentityHashMap<>();
  private final Set<Node> deletedWhileOpen = Collections.newSetFromMap(new IdentityHashMap<>());

  /** An entry of a directory, under the name that reaches it. */
  public record Entry(String name, Node node) {}

  /** A name in a directory, with the directories that lead there and what is there now. */
  private record Place(List<Node> parents, String name, @Nullable Node node) {
    Node directory() {
      return parents.get(parents.size() - 1);
    }
  }

  /** Serves {@code volume}, which the caller closes in the end. */
  public FileTree(Volume volume) {
    this.volume = volume;
    this.aliases = new Aliases(volume);
  }

  /** Returns the volume, for what needs no path: space, attributes, flushing. */
  public Volume volume() {
    return volume;
  }

  /** Returns what is at a path, if anything. */
  public Optional<Node> find(String path) throws IOException {
    Node node = volume.root();
    for (String name : split(path)) {
      node = aliases.lookup(requireDirectory(node, path), name);
      if (node == null) {
        return Optional.empty();
      }
    }
    return Optional.of(node);
  }

  /** Returns what is at a path. */
  public Node get(String path) throws IOException {
    return existing(find(path).orElse(null), path);
  }

  /** Returns a directory's entries in disk order. */
  public List<Entry> list(String path) throws IOException {
    List<Entry> entries = new ArrayList<>();
    for (Node node : volume.list(requireDirectory(get(path), path))) {
      entries.add(new Entry(aliases.nameOf(node), node));
    }
    return entries;
  }

  /** Returns the name under which a node is listed. */
  public String nameOf(Node node) {
    return aliases.nameOf(node);
  }

  /** Returns the entries that go by a temporary name, each stored under its node's own name. */
  public List<Entry> temporaryNames() {
    return aliases.entries();
  }

  /** Opens a file. */
  public OpenFile open(String path) throws IOException {
    return open(get(path));
  }

  /** Opens a file that was found earlier, and that has not been deleted unless it is still open. */
  public OpenFile open(Node file) throws IOException {
    handles.put(requireFile(file), handles.getOrDefault(file, 0) + 1);
    return new OpenFile(this, file);
  }

  /** Makes an empty file and opens it. */
  public OpenFile create(String path, Permissions permissions) throws IOException {
    Place place = vacant(path);
    String stored = aliases.storedName(place.directory(), place.name());
    Node file = volume.createFile(place.directory(), stored, permissions);
    aliases.named(file, place.directory(), place.name(), stored);
    return open(file);
  }

  /** Makes an empty directory. */
  public Node createDirectory(String path) throws IOException {
    Place place = vacant(path);
    checkDepth(place.parents().size());
    String stored = aliases.storedName(place.directory(), place.name());
    Node directory = volume.createDirectory(place.directory(), stored);
    aliases.named(directory, place.directory(), place.name(), stored);
    return directory;
  }

  /** Returns a whole file of less than 2 GiB. */
  public byte[] readAll(String path) throws IOException {
    Node file = requireFile(get(path));
    if (file.size() > Integer.MAX_VALUE - 8) {
      throw new VolumeException(Fault.TOO_LARGE, path + " is too large to hold in memory");
    }
    ByteBuffer bytes = ByteBuffer.allocate((int) file.size());
    volume.read(file, 0, bytes);
    return bytes.array();
  }

  /** Writes a whole file in place, making it if need be. */
  public void writeAll(String path, byte[] bytes) throws IOException {
    try (OpenFile file = find(path).isPresent() ? open(path) : create(path, Permissions.PLAIN)) {
      file.write(0, ByteBuffer.wrap(bytes));
      truncate(file.node(), bytes.length);
    }
  }

  /** Deletes a file. One that is open lives on until it is closed. */
  public void delete(String path) throws IOException {
    Place place = changeable(path);
    Node file = requireFile(existing(place.node(), path));
    if (!handOverToNewVersion(place, file)) {
      volume.unlink(file);
      dropped(file);
    }
  }

  /**
   * An editor saves by renaming the file to a backup, writing a new one and deleting the backup.
   * Where the entry holds a type and a place in the boot order, the new file takes that entry.
   */
  private boolean handOverToNewVersion(Place place, Node backup) throws IOException {
    if (!volume.names().inherited() || !aliases.has(backup)) {
      return false;
    }
    String original = TemporaryNames.originalOf(place.name());
    Node successor = volume.lookup(place.directory(), original);
    if (successor == null || successor.isDirectory()) {
      return false;
    }
    volume.replace(successor, backup, backup.name());
    volume.move(successor, place.directory(), original);
    dropped(backup);
    return true;
  }

  /** Deletes an empty directory. */
  public void deleteDirectory(String path) throws IOException {
    Node directory = requireDirectory(existing(changeable(path).node(), path), path);
    requireEmpty(directory, path);
    volume.unlink(directory);
    dropped(directory);
  }

  /** Renames or moves an entry, replacing a file or an empty directory that has the new name. */
  public void rename(String from, String to) throws IOException {
    Node node = existing(changeable(from).node(), from);
    Place place = changeable(to);
    Node target = place.node();
    if (place.parents().contains(node)) {
      throw new VolumeException(Fault.INVALID, "cannot move " + from + " into itself");
    }
    if (node.isDirectory() && place.parents().size() > split(from).size()) {
      checkDepth(place.parents().size() + depthBelow(node));
    }
    if (target != null && !target.equals(node)) {
      replace(node, target, place, to);
    } else if (target == null || !aliases.nameOf(node).equals(place.name())) {
      String stored = aliases.storedName(place.directory(), place.name());
      volume.move(node, place.directory(), stored);
      aliases.named(node, place.directory(), place.name(), stored);
    }
  }

  private void replace(Node node, Node target, Place place, String path) throws IOException {
    if (node.isDirectory()) {
      requireEmpty(requireDirectory(target, path), path);
    } else {
      requireFile(target);
    }
    String stored = aliases.has(target) ? target.name() : place.name();
    volume.replace(node, target, stored);
    aliases.named(node, place.directory(), place.name(), stored);
    dropped(target);
  }

  /** Cuts a file or lengthens it with zeros. */
  public void truncate(Node file, long size) throws IOException {
    if (size < 0) {
      throw new VolumeException(Fault.INVALID, "a file's size cannot be negative");
    }
    writable().truncate(requireFile(file), size);
  }

  /** Stores the nearest time that the format can hold. */
  public void setModified(Node node, LocalDateTime time) throws IOException {
    writable().setModified(node, time);
  }

  /** Stores those of the flags that the format has. */
  public void setPermissions(Node node, Permissions permissions) throws IOException {
    if (!node.permissions().equals(permissions)) {
      writable().setPermissions(node, permissions);
    }
  }

  /** Sets an extended attribute, or removes it for a null value. */
  public void setAttribute(Node node, String name, byte @Nullable [] value) throws IOException {
    writable().setAttribute(node, name, value);
  }

  /** Frees the files that were deleted and are still open. Their handles must not be used again. */
  public void abandonHandles() throws IOException {
    for (Node file : List.copyOf(deletedWhileOpen)) {
      deletedWhileOpen.remove(file);
      volume.release(file);
    }
    handles.clear();
  }

  Volume writable() throws VolumeException {
    Optional<String> reason = volume.readOnlyReason();
    if (reason.isPresent()) {
      throw new VolumeException(Fault.READ_ONLY, reason.get());
    }
    return volume;
  }

  void closed(Node file) throws IOException {
    int others = handles.getOrDefault(file, 1) - 1;
    if (others > 0) {
      handles.put(file, others);
    } else {
      handles.remove(file);
      if (deletedWhileOpen.remove(file)) {
        volume.release(file);
      }
    }
    volume.flush();
  }

  private void dropped(Node node) throws IOException {
    aliases.forget(node);
    if (handles.containsKey(node)) {
      deletedWhileOpen.add(node);
    } else {
      volume.release(node);
    }
  }

  private Place vacant(String path) throws IOException {
    if (split(path).isEmpty()) {
      throw new VolumeException(Fault.EXISTS, "the root directory exists already");
    }
    Place place = changeable(path);
    if (place.node() != null) {
      throw new VolumeException(Fault.EXISTS, path + " exists already");
    }
    return place;
  }

  private Place changeable(String path) throws IOException {
    writable();
    List<String> names = split(path);
    if (names.isEmpty()) {
      throw new VolumeException(Fault.BUSY, "the root directory cannot be moved or deleted");
    }
    List<Node> parents = new ArrayList<>();
    Node node = volume.root();
    for (String name : names) {
      Node directory = requireDirectory(existing(node, path), path);
      parents.add(directory);
      node = aliases.lookup(directory, name);
    }
    return new Place(parents, names.get(names.size() - 1), node);
  }

  private int depthBelow(Node directory) throws IOException {
    int depth = 0;
    for (Node child : volume.list(directory)) {
      depth = child.isDirectory() ? Math.max(depth, 1 + depthBelow(child)) : depth;
    }
    return depth;
  }

  private static void checkDepth(int depth) throws VolumeException {
    if (depth > Limits.DEPTH) {
      throw new VolumeException(
          Fault.NAME_TOO_LONG, "directories nest at most " + Limits.DEPTH + " deep");
    }
  }

  private static List<String> split(String path) {
    List<String> names = new ArrayList<>();
    for (int start = 0; start < path.length(); ) {
      int slash = path.indexOf('/', start);
      int end = slash < 0 ? path.length() : slash;
      String name = path.substring(start, end);
      if (name.equals("..")) {
        names.subList(Math.max(0, names.size() - 1), names.size()).clear();
      } else if (!name.isEmpty() && !name.equals(".")) {
        names.add(name);
      }
      start = end + 1;
    }
    return names;
  }

  private static Node existing(@Nullable Node node, String path) throws VolumeException {
    if (node == null) {
      throw new VolumeException(Fault.NOT_FOUND, path + ": no such file or directory in the image");
    }
    return node;
  }

  private static Node requireDirectory(Node node, String path) throws VolumeException {
    if (!node.isDirectory()) {
      throw new VolumeException(
          Fault.NOT_DIRECTORY, path + ": " + node.name() + " is a file, not a directory");
    }
    return node;
  }

  private static Node requireFile(Node node) throws VolumeException {
    if (node.isDirectory()) {
      throw new VolumeException(Fault.IS_DIRECTORY, "'" + node.name() + "' is a directory");
    }
    return node;
  }

  private void requireEmpty(Node directory, String path) throws IOException {
    if (!volume.list(directory).isEmpty()) {
      throw new VolumeException(Fault.NOT_EMPTY, path + " is not empty");
    }
  }
}
