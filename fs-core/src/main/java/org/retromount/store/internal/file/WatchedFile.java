package org.retromount.store.internal.file;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.retromount.block.BlockDevice;
import org.retromount.block.Devices;
import org.retromount.store.Host;
import org.retromount.store.ImageChangedException;
import org.retromount.store.ImageChangedException.Kind;

/**
 * An image file or device that notices what others do to it: before each write, and after each
 * read. The stamp tells most. Where it cannot, because a write may have fallen into the same tick
 * of the host's clock as the last one, or because dates mean little, sectors are compared. Neither
 * is needed while the host vouches that nobody else has opened the file.
 */
public final class WatchedFile implements Resizable {
  private static final Host HOST = Host.current();
  private static final long SECOND = 1_000_000_000;
  private static final long MILLISECOND = 1_000_000;

  /** How far the dates of two writes must lie apart to differ: on most file systems, and on FAT. */
  private static final long FINE_TICK = 20_000_000;

  private static final long COARSE_TICK = 2 * SECOND;

  /** While the stamp is in doubt, the least time between two comparisons of recent sectors. */
  private static final long COMPARING_GAP = 2_000_000;

  /** While the file is ours alone, how long its date may stand in for a whole stamp. */
  private static final long STAMPING_GAP = 400_000_000;

  private final Path name;
  private final Path path;
  private final @Nullable File plain;
  private final FileDevice file;
  private final SectorSums sums = new SectorSums();
  private final OtherOpeners others = new OtherOpeners();
  private Host.Stamp stamp;

  /** After a write whose date was not fetched, the latest date that it can have; otherwise 0. */
  private long unstampedUntil;

  private boolean stampInDoubt;

  /** Whether the last look or access had the host's word that the file is ours alone. */
  private boolean alone;

  private long compared = System.nanoTime();
  private long stamped = compared;
  private boolean written;
  private boolean unsynced;
  private @Nullable Kind change;

  WatchedFile(Path name, Path path, FileDevice file) throws IOException {
    this.name = name;
    this.path = path;
    this.plain = path.getFileSystem().equals(FileSystems.getDefault()) ? path.toFile() : null;
    this.file = file;
    this.stamp = HOST.stamp(path);
    this.stampInDoubt = isInDoubt(stamp);
    file.measure();
  }

  /** Takes the file as it is now, after this process has changed it by other means. */
  public void startOver() throws IOException {
    stamp = HOST.stamp(path);
    alone = false;
    unstampedUntil = 0;
    stampInDoubt = true;
    file.measure();
    sums.forgetAll();
    change = null;
  }

  /** Goes on with the file that this writer has put in the place of the old one. */
  void switchTo(FileChannel replacement) throws IOException {
    unwatch();
    file.switchTo(replacement);
    written = true;
    startOver();
  }

  /** Prepares for many reads and writes, which is otherwise done once there have been many. */
  public void watch() throws IOException {
    if (regular() && change == null) {
      // What happened before the host's word is found by looking after it.
      boolean excluded = others.tryToExclude(path, stamp.identity(), !readOnly());
      alone = false;
      look(excluded);
      alone = excluded;
    }
  }

  /** Must come before the file is closed. */
  void unwatch() throws IOException {
    alone = false;
    others.close();
  }

  /** Fails if the image is no longer the one that was read. Once it has failed it always does. */
  public void verify() throws IOException {
    look();
    if (change != null) {
      throw new ImageChangedException(change, name);
    }
  }

  /**
   * Verifies for a caller that asks often. It is late to see only a twin of the same date in a
   * folder that has taken the name of ours, so it must not come before replacing the file.
   */
  public void glance() throws IOException {
    if (!isAlone() || System.nanoTime() - stamped > STAMPING_GAP || !hasOurDate()) {
      verify();
    }
  }

  /** Returns whether a change has been found already. */
  public boolean changed() {
    return change != null;
  }

  /** Returns whether this has written to a file that has since lost its name. */
  public boolean orphaned() throws IOException {
    look();
    return written && change != null && change.leavesOldFile();
  }

  /** Returns what the open file holds now, whatever has happened, and zeros past its end. */
  public BlockDevice remains() throws IOException {
    return file.measuredAnew();
  }

  /** Returns whether an access needs no look. If that has just ended, it takes a thorough one. */
  private boolean isAlone() throws IOException {
    if (alone && !others.areExcluded(size())) {
      alone = false;
      boolean overwritten = others.haveWritten();
      look(true);
      change = change == null && overwritten ? Kind.WRITTEN : change;
    }
    return alone && change == null;
  }

  private void look() throws IOException {
    if (!isAlone() && others.isTimeToTry()) {
      watch();
    }
    look(false);
  }

  private void look(boolean thorough) throws IOException {
    if (change == null) {
      try {
        change = changeNow(thorough);
      } catch (NoSuchFileException | EOFException gone) {
        change =
            regular()
                ? (gone instanceof EOFException ? Kind.SHRUNK : Kind.REMOVED)
                : Kind.DEVICE_GONE;
      }
    }
  }

  /**
   * Returns whether the path has the date that we last saw or gave it. The old file API tells that
   * for a fraction of a whole stamp's cost. It shows what the host's word leaves out: a folder that
   * was renamed, and a file that was cut and made as long again without being opened.
   */
  private boolean hasOurDate() {
    long date = plain == null ? 0 : plain.lastModified() * MILLISECOND;
    if (date == 0) {
      // That is also its answer for a file that is not there.
      return false;
    }
    long latest = unstampedUntil == 0 ? stamp.modified() : unstampedUntil;
    return date <= latest && latest - date < (unstampedUntil == 0 ? MILLISECOND : FINE_TICK);
  }

  private boolean regular() {
    return file.growable();
  }

  private @Nullable Kind changeNow(boolean thorough) throws IOException {
    Host.Stamp now = HOST.stamp(path);
    stamped = System.nanoTime();
    Kind outward = outwardChange(now);
    if (outward != null) {
      return outward;
    }
    boolean ours =
        unstampedUntil != 0
            && now.modified() >= stamp.modified()
            && now.modified() <= unstampedUntil;
    unstampedUntil = 0;
    if (ours) {
      stamp = now;
    } else if (now.modified() != stamp.modified()) {
      // udev touches a device's node, and a server dates our own write when it arrives.
      boolean telling = regular() && (!written || HOST.stampsWritesAtOnce(path));
      if (telling || !sums.allHold(file)) {
        return Kind.WRITTEN;
      }
      stamp = now;
      stampInDoubt = true;
    }
    if (stampInDoubt && (thorough || System.nanoTime() - compared > COMPARING_GAP)) {
      stampInDoubt = isInDoubt(now);
      compared = System.nanoTime();
      boolean same = alone || (thorough ? sums.allHold(file) : sums.recentHold(file));
      return same ? null : Kind.WRITTEN;
    }
    return null;
  }

  /** A device can be written through other nodes, which leave the date of this one alone. */
  private boolean isInDoubt(Host.Stamp now) {
    long tick = now.modified() % SECOND == 0 ? COARSE_TICK : FINE_TICK;
    return !regular() || Math.abs(System.currentTimeMillis() * MILLISECOND - now.modified()) < tick;
  }

  private @Nullable Kind outwardChange(Host.Stamp now) throws IOException {
    boolean same = now.identity().equals(stamp.identity());
    if (!regular()) {
      return same && !file.resized() ? null : Kind.DEVICE_GONE;
    }
    if (!same) {
      return Kind.REPLACED;
    }
    if (now.size() == file.size()) {
      return null;
    }
    return now.size() < file.size() ? Kind.SHRUNK : Kind.WRITTEN;
  }

  @Override
  public long size() {
    return file.size();
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    int start = into.position();
    try {
      file.read(offset, into);
    } catch (IOException e) {
      verify();
      throw e;
    }
    if (isAlone()) {
      return;
    }
    // A read needs to know only that nobody has written, which a date that is not in doubt tells.
    if (stampInDoubt || !hasOurDate()) {
      look();
    }
    int inside = (int) Math.max(0, Math.min(into.position() - start, size() - offset));
    if (!sums.noteRead(offset, into.slice(start, inside))) {
      change = Kind.WRITTEN;
    }
    if (change != null && !change.leavesOldFile()) {
      throw new ImageChangedException(change, name);
    }
  }

  @Override
  public void write(long offset, ByteBuffer from) throws IOException {
    Devices.checkWrite(this, offset, from.remaining());
    if (!from.hasRemaining()) {
      return;
    }
    if (!isAlone()) {
      verify();
    }
    if (alone) {
      writeAlone(offset, from);
      return;
    }
    ByteBuffer bytes = from.slice();
    if (!sums.forget(file, offset, offset + from.remaining())) {
      change = Kind.WRITTEN;
      verify();
    }
    try {
      file.write(offset, from);
    } finally {
      noteOwnWrite();
    }
    sums.noteWrite(offset, bytes);
  }

  private void writeAlone(long offset, ByteBuffer from) throws IOException {
    sums.forgetAll();
    written = true;
    stampInDoubt = true;
    unsynced = true;
    try {
      file.write(offset, from);
    } finally {
      unstampedUntil = (System.currentTimeMillis() + 1) * MILLISECOND;
    }
    others.noteWrite();
  }

  @Override
  public void resize(long length) throws IOException {
    if (length != size()) {
      verify();
      sums.forgetAll();
      try {
        file.resize(length);
      } finally {
        noteOwnWrite();
      }
    }
  }

  /** Takes the new date as ours, even after a failure, which may have written a part. */
  private void noteOwnWrite() throws IOException {
    written = true;
    unsynced = true;
    stampInDoubt = true;
    try {
      Host.Stamp now = HOST.stamp(path);
      change = outwardChange(now);
      stamp = now;
    } catch (NoSuchFileException gone) {
      look();
    }
    if (change != null) {
      verify();
    }
  }

  @Override
  public void sync() throws IOException {
    try {
      file.sync();
    } finally {
      if (unsynced) {
        verify();
      }
    }
    unsynced = false;
  }

  @Override
  public boolean readOnly() {
    return file.readOnly();
  }

  @Override
  public boolean growable() {
    return file.growable();
  }
}
