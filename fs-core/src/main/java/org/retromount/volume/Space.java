package org.retromount.volume;

/** The room for files, counted in the format's own unit: lumps, clusters, blocks or sectors. */
public record Space(int unitBytes, long totalUnits, long freeUnits) {
  /** Returns the room in bytes. */
  public long totalBytes() {
    return totalUnits * unitBytes;
  }

  /** Returns the free room in bytes. */
  public long freeBytes() {
    return freeUnits * unitBytes;
  }
}
