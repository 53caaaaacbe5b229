package org.retromount.chain;

import java.io.IOException;
import java.util.BitSet;
import org.retromount.volume.Fault;
import org.retromount.volume.Limits;
import org.retromount.volume.VolumeException;

/**
 * A chain as the table gives it, up to its end or its first flaw.
 *
 * @param units each unit once, in order
 * @param stoppedAt the number that could not be followed, for a flaw
 */
public record Walk(Extents units, Flaw flaw, int stoppedAt) {
  /** Why a chain does not end properly. */
  public enum Flaw {
    /** It does end properly. */
    NONE,
    /** It leads back into itself. */
    LOOP,
    /** It leads to a number that is no data unit. */
    OUT_OF_RANGE,
    /** Its last unit is marked free. */
    FREE,
    /** Its last unit is marked reserved or bad. */
    UNUSABLE,
    /** It runs into a unit that another chain has. */
    CROSS_LINK
  }

  /** Follows the chain that starts at {@code first}. */
  public static Walk from(Links links, int first) throws IOException {
    return from(links, first, new BitSet());
  }

  /**
   * Follows a chain until it meets a unit of {@code claimed}, and adds its own units to that set.
   * Walking every chain against one set takes time in proportion to the volume, however tangled.
   */
  public static Walk from(Links links, int first, BitSet claimed) throws IOException {
    Extents units = new Extents();
    for (int unit = first; ; ) {
      if (!links.isData(unit)) {
        return new Walk(units, Flaw.OUT_OF_RANGE, unit);
      }
      if (claimed.get(unit)) {
        return new Walk(units, contains(units, unit) ? Flaw.LOOP : Flaw.CROSS_LINK, unit);
      }
      claimed.set(unit);
      units.add(unit, 1);
      checkPieces(units.runs());
      int next = links.next(unit);
      if (next < 0) {
        Flaw flaw = next == Links.END ? Flaw.NONE : next == Links.FREE ? Flaw.FREE : Flaw.UNUSABLE;
        return new Walk(units, flaw, unit);
      }
      unit = next;
    }
  }

  /** Fails if chains have more runs than {@link Limits#PIECES}, since each costs memory. */
  public static void checkPieces(long runs) throws VolumeException {
    if (runs > Limits.PIECES) {
      throw new VolumeException(
          Fault.DAMAGED,
          "the volume's chains are in more than "
              + Limits.PIECES
              + " pieces, which is past the limit; restore it from another copy");
    }
  }

  private static boolean contains(Extents units, int unit) {
    for (int run = 0; run < units.runs(); run++) {
      if (unit >= units.runStart(run) && unit - units.runStart(run) < units.runLength(run)) {
        return true;
      }
    }
    return false;
  }
}
