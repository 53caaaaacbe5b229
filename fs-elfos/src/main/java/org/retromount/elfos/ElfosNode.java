package org.retromount.elfos;

import java.io.IOException;
import java.time.LocalDateTime;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.retromount.chain.Chain;
import org.retromount.chain.Extents;
import org.retromount.volume.Node;
import org.retromount.volume.Permissions;

/** A file or directory: its DIRENT, where that lies, and its chain. */
final class ElfosNode implements Node {
  final Dirent entry;

  /** The entries of a directory; null for a file. */
  final @Nullable ElfosDirectory children;

  /** Null for the root, and for a node that has lost its entry. */
  @Nullable ElfosNode parent;

  int slot;
  String name = "";
  Chain chain;

  /** The length in bytes, which is ahead of the entry and the LAT while a write is pending. */
  long size;

  ElfosNode(Lumps lumps, Dirent entry, boolean directory) {
    this.entry = entry;
    this.chain = lumps.chain(new Extents());
    this.children = directory ? new ElfosDirectory(lumps, this) : null;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean isDirectory() {
    return children != null;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public Optional<LocalDateTime> modified() {
    return entry.modified();
  }

  /**
   * Elf/OS 5 protects its root and /bin against being written as files, yet makes entries in them.
   * As a mode bit, the flag of a directory would forbid just that.
   */
  @Override
  public Permissions permissions() {
    return isDirectory()
        ? Permissions.PLAIN
        : new Permissions(!entry.has(Dirent.WRITE_PROTECTED), entry.has(Dirent.EXECUTABLE));
  }

  ElfosDirectory directory() {
    return Objects.requireNonNull(children);
  }

  Extents lumps() {
    return chain.units();
  }

  boolean isRoot() {
    return name.isEmpty();
  }

  /** Returns whether the node has an entry on the disk. */
  boolean isListed() {
    return parent != null || isRoot();
  }

  String path() {
    if (parent == null) {
      return "/" + name;
    }
    return parent.isRoot() ? "/" + name : parent.path() + "/" + name;
  }

  /** Puts the entry on the device, after everything written before it. */
  void storeEntry(Lumps storage) throws IOException {
    if (isListed()) {
      storage.cache.flush();
      long offset = parent == null ? SystemSector.ROOT_ENTRY : parent.directory().offsetOf(slot);
      storage.cache.write(offset, entry.toBytes());
      storage.cache.flush();
    }
  }
}
