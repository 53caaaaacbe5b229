package org.retromount.chain;

import org.retromount.volume.Fault;
import org.retromount.volume.Limits;
import org.retromount.volume.VolumeException;

/** Counts a volume's entries, so that no volume is opened past the limits or taken past them. */
public final class Census {
  private int entries;
  private int directories;

  /** Starts with none. The root does not count. */
  public Census() {}

  /** Returns how many files and directories there are. */
  public int entries() {
    return entries;
  }

  /** Counts an entry that was read from the disk, and fails if it is one too many. */
  public void found(boolean directory) throws VolumeException {
    if (isFull(directory)) {
      throw new VolumeException(
          Fault.DAMAGED,
          "the volume has more than " + limit() + ", which is past the limit; use another tool");
    }
    added(directory);
  }

  /** Fails unless one more entry may be made. */
  public void requireRoom(boolean directory) throws VolumeException {
    if (isFull(directory)) {
      throw new VolumeException(
          Fault.NO_SPACE, "a volume holds at most " + limit() + "; delete some");
    }
  }

  /** Counts an entry that was made. */
  public void added(boolean directory) {
    entries++;
    directories += directory ? 1 : 0;
  }

  /** Forgets an entry that was removed. */
  public void removed(boolean directory) {
    entries--;
    directories -= directory ? 1 : 0;
  }

  private boolean isFull(boolean directory) {
    return entries >= Limits.ENTRIES || (directory && directories >= Limits.DIRECTORIES);
  }

  private String limit() {
    return entries >= Limits.ENTRIES
        ? Limits.ENTRIES + " entries"
        : Limits.DIRECTORIES + " directories";
  }
}
