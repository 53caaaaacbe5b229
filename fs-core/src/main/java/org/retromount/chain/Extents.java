package org.retromount.chain;

import java.util.Arrays;
import java.util.Objects;

/** A sequence of unit numbers, held as runs of neighbours. */
public final class Extents {
  private int[] starts = new int[1];

  /** For each run, how many units lie in it and in all runs before it. */
  private int[] ends = new int[1];

  private int runs;

  /** Makes an empty sequence. */
  public Extents() {}

  /** Returns how many units there are. */
  public int count() {
    return runs == 0 ? 0 : ends[runs - 1];
  }

  /** Returns how many runs the units form. */
  public int runs() {
    return runs;
  }

  /** Returns the first unit of a run. */
  public int runStart(int run) {
    return starts[run];
  }

  /** Returns how many units a run has. */
  public int runLength(int run) {
    return ends[run] - before(run);
  }

  /** Returns the unit at a place in the sequence. */
  public int unitAt(int index) {
    int run = runOf(index);
    return starts[run] + index - before(run);
  }

  /** Returns how many neighbours follow one another from a place on, itself included. */
  public int neighboursFrom(int index) {
    return ends[runOf(index)] - index;
  }

  /** Adds {@code length} neighbouring units at the end. */
  public void add(int start, int length) {
    if (runs > 0 && starts[runs - 1] + runLength(runs - 1) == start) {
      ends[runs - 1] += length;
      return;
    }
    if (runs == starts.length) {
      starts = Arrays.copyOf(starts, runs * 2);
      ends = Arrays.copyOf(ends, runs * 2);
    }
    starts[runs] = start;
    ends[runs] = count() + length;
    runs++;
  }

  /** Adds all of {@code more} at the end. */
  public void addAll(Extents more) {
    for (int run = 0; run < more.runs; run++) {
      add(more.runStart(run), more.runLength(run));
    }
  }

  /** Keeps the first {@code keep} units and returns the rest. */
  public Extents cut(int keep) {
    Extents rest = new Extents();
    for (int index = keep; index < count(); index += neighboursFrom(index)) {
      rest.add(unitAt(index), neighboursFrom(index));
    }
    if (keep == 0) {
      runs = 0;
    } else if (keep < count()) {
      runs = runOf(keep - 1) + 1;
      ends[runs - 1] = keep;
    }
    return rest;
  }

  private int before(int run) {
    return run == 0 ? 0 : ends[run - 1];
  }

  private int runOf(int index) {
    int found = Arrays.binarySearch(ends, 0, runs, Objects.checkIndex(index, count()));
    return found >= 0 ? found + 1 : -found - 1;
  }
}
