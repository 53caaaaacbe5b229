package org.retromount.fat;

import java.io.IOException;
import java.time.LocalDateTime;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.retromount.chain.Chain;
import org.retromount.chain.Extents;
import org.retromount.volume.Node;
import org.retromount.volume.Permissions;

/**
 * A file or directory: its entry and where that lies. A volume holds one for each, so it is small.
 */
final class FatNode implements Node {
  final Dirent entry;

  /** The entries of a directory; null for a file. */
  @Nullable FatDirectory children;

  /** Null for the root, and for a node that has lost its entry. */
  @Nullable FatDirectory parent;

  /** The slot of the 8.3 entry. */
  int slot;

  /** How many slots before that one spell a long name. */
  int longSlots;

  String name = "";

  /** Null while the entry and the FAT say it all. */
  @Nullable Chain chain;

  FatNode(Dirent entry) {
    this.entry = entry;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean isDirectory() {
    return children != null;
  }

  /** The entry in memory is ahead of the one on the disk while a write is pending. */
  @Override
  public long size() {
    return children == null ? entry.size() : (long) children.slots.capacity() * Dirent.BYTES;
  }

  @Override
  public Optional<LocalDateTime> modified() {
    return entry.modified();
  }

  /** Windows marks customised folders read-only, and no system heeds the flag on a directory. */
  @Override
  public Permissions permissions() {
    boolean writable = isDirectory() || !entry.has(Dirent.READ_ONLY);
    return writable ? Permissions.PLAIN : new Permissions(false, false);
  }

  FatDirectory directory() {
    return Objects.requireNonNull(children);
  }

  /** Returns the directory of a node that has an entry. */
  FatDirectory parent() {
    return Objects.requireNonNull(parent);
  }

  boolean isRoot() {
    return name.isEmpty();
  }

  /** Returns the chain, and keeps it so that it can be changed. */
  Chain chain(Clusters storage) throws IOException {
    if (chain == null) {
      chain = storage.chain(clusters(storage));
    }
    return chain;
  }

  /** Returns the clusters, only to be read. */
  Extents clusters(Clusters storage) throws IOException {
    return chain != null ? chain.units() : storage.follow(entry.firstCluster(storage.layout));
  }

  String path() {
    return appendPath(new StringBuilder()).toString();
  }

  private StringBuilder appendPath(StringBuilder path) {
    return (parent == null || parent.self.isRoot() ? path : parent.self.appendPath(path))
        .append('/')
        .append(name);
  }

  /** Puts the entry on the device, if the node has one. */
  void storeEntry() throws IOException {
    if (parent != null) {
      parent.slots.write(slot, entry.bytes);
    }
  }
}
