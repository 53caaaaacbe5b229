package org.retromount.chain;

import java.io.IOException;
import org.retromount.volume.VolumeException;

/**
 * The units of one file. It grows in memory and is linked in the table later, in an order that
 * leaves at worst lost units if the driver is killed.
 */
public final class Chain {
  private final Links links;
  private final FreeMap free;
  private final Extents units;

  /** How many of the units the table knows. */
  private int linked;

  /** Takes over {@code units}, which the table already links. */
  public Chain(Links links, FreeMap free, Extents units) {
    this.links = links;
    this.free = free;
    this.units = units;
    this.linked = units.count();
  }

  /** Returns the units, linked or not. */
  public Extents units() {
    return units;
  }

  /** Sets free units aside until there are {@code count}, or none if there are too few. */
  public void growTo(long count) throws VolumeException {
    int have = units.count();
    if (count > have) {
      units.addAll(free.take(count - have, have == 0 ? 0 : units.unitAt(have - 1) + 1));
    }
  }

  /**
   * Links the new units: first to one another, then to the old end. The caller has flushed their
   * data before, and writes the directory entry afterwards.
   */
  public void link() throws IOException {
    int count = units.count();
    if (linked == count) {
      return;
    }
    for (int index = linked; index < count; index++) {
      links.set(units.unitAt(index), index + 1 < count ? units.unitAt(index + 1) : Links.END);
    }
    links.flush();
    if (linked > 0) {
      links.set(units.unitAt(linked - 1), units.unitAt(linked));
      links.flush();
    }
    linked = count;
  }

  /**
   * Frees all but the first {@code keep} units: first ends the chain, then frees the rest. Units
   * that were never linked cost no write, so this also undoes {@link #growTo} after a failure. The
   * caller has flushed the directory entry's change before it frees the first unit.
   */
  public void shrinkTo(int keep) throws IOException {
    if (keep < linked) {
      if (keep > 0) {
        links.set(units.unitAt(keep - 1), Links.END);
        links.flush();
      }
      for (int index = keep; index < linked; index++) {
        links.set(units.unitAt(index), Links.FREE);
      }
      links.flush();
      linked = keep;
    }
    free.give(units.cut(keep));
  }
}
