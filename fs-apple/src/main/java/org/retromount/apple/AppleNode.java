package org.retromount.apple;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.retromount.volume.Node;
import org.retromount.volume.Usage;

/**
 * A file or directory of either format.
 *
 * @param <N> the format's own kind of node
 */
abstract class AppleNode<N extends AppleNode<N>> implements Node, Owner {
  /** Null for the root, and once the entry is gone. */
  @Nullable N parent;

  int slot;

  /** The listed name without a tag. */
  String plainName = "";

  /** Whether the file's space has been freed. */
  boolean released;

  final boolean typedNames;

  AppleNode(boolean typedNames) {
    this.typedNames = typedNames;
  }

  abstract FileType type();

  /** Returns the name in the entry, escaped but not yet made unique. */
  abstract String storedName();

  /** Returns the entries of this directory. */
  abstract Listing<N> listing();

  /** Returns whether this is what a rename leaves when it is cut between its two writes. */
  abstract boolean isSameFileAs(AppleNode<?> other);

  @Override
  public String name() {
    return typedNames && !isDirectory() ? plainName + type().tag() : plainName;
  }

  @Override
  public final String path() {
    if (parent == null) {
      return "/" + name();
    }
    return (parent.parent == null ? "" : parent.path()) + "/" + name();
  }

  @Override
  public final Usage.Kind kind() {
    return isDirectory() ? Usage.Kind.DIRECTORY : Usage.Kind.FILE;
  }

  final N directory() {
    return Objects.requireNonNull(parent);
  }

  final boolean liesIn(AppleNode<?> directory) {
    return parent != null && (parent.equals(directory) || parent.liesIn(directory));
  }

  /** Returns whether an earlier entry of the same name hides this one from the guest. */
  final boolean isDuplicate() {
    return parent != null && !plainName.equals(storedName());
  }
}
