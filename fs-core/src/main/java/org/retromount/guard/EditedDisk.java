package org.retromount.guard;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.retromount.block.BlockDevice;
import org.retromount.block.Devices;
import org.retromount.block.Geometry;
import org.retromount.block.Range;
import org.retromount.image.GuardedImage;
import org.retromount.volume.Fault;
import org.retromount.volume.Limits;
import org.retromount.volume.VolumeException;

/** The original disk under its edits. The log's file comes into being at the first write. */
final class EditedDisk implements BlockDevice {
  private static final int SECTOR = 512;

  /** A log is rewritten when it is this much longer than twice what it has to hold. */
  private static final long SLACK = 32L << 20;

  private final GuardedImage image;
  private final BlockDevice original;
  private final long fingerprint;
  private @Nullable EditLog log;
  private boolean tooScattered;
  private boolean committed;

  EditedDisk(GuardedImage image, long fingerprint, @Nullable EditLog log) {
    this.image = image;
    this.original = image.device();
    this.fingerprint = fingerprint;
    this.log = log;
  }

  /** Returns the fingerprint of the image that the edits were made on. */
  long fingerprint() {
    return fingerprint;
  }

  /** Becomes a plain view of the image, which now holds the edits. */
  void markCommitted() {
    log = null;
    committed = true;
  }

  /** Returns the runs of sectors that differ from the original, stopping once it has enough. */
  List<Range> changes(int enough) throws IOException {
    List<Range> changes = new ArrayList<>();
    for (Range run : log == null ? List.<Range>of() : log.index().runs(SECTOR)) {
      long end = Math.min(run.end(), size());
      for (long at = run.offset(); at < end && changes.size() < enough; at += EditLog.MAX_RECORD) {
        compare(at, (int) Math.min(EditLog.MAX_RECORD, end - at), changes);
      }
    }
    return changes;
  }

  private void compare(long offset, int length, List<Range> changes) throws IOException {
    byte[] before = original.read(offset, length);
    byte[] after = read(offset, length);
    for (int from = 0; from < length; from += SECTOR) {
      int to = Math.min(length, from + SECTOR);
      if (offset + to > original.size() || !Arrays.equals(before, from, to, after, from, to)) {
        EditIndex.join(changes, offset + from, offset + to);
      }
    }
  }

  @Override
  public long size() {
    return Math.max(original.size(), log == null ? 0 : log.index().end());
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    long at = offset;
    long end = offset + into.remaining();
    if (log != null) {
      for (EditIndex.Extent extent : log.index().overlapping(offset, end)) {
        if (extent.offset() > at) {
          original.read(at, Devices.take(into, (int) (extent.offset() - at)));
          at = extent.offset();
        }
        int length = (int) (Math.min(end, extent.end()) - at);
        log.read(extent.position() + at - extent.offset(), Devices.take(into, length));
        at += length;
      }
    }
    original.read(at, into);
  }

  @Override
  public void write(long offset, ByteBuffer from) throws IOException {
    Devices.checkWrite(this, offset, from.remaining());
    if (offset > Limits.IMAGE_BYTES - from.remaining()) {
      throw new VolumeException(Fault.TOO_LARGE, "an image cannot grow past 2 TiB");
    }
    for (long at = offset; from.hasRemaining(); at += EditLog.MAX_RECORD) {
      logWithRoom().append(at, Devices.take(from, Math.min(EditLog.MAX_RECORD, from.remaining())));
    }
  }

  private EditLog logWithRoom() throws IOException {
    EditLog roomy = log;
    if (roomy == null || roomy.length() > 2 * roomy.index().bytes() + SLACK) {
      roomy = rewrite();
    } else if (roomy.index().count() >= EditLog.MAX_EXTENTS && !tooScattered) {
      roomy = rewrite();
      tooScattered = roomy.index().count() > EditLog.MAX_EXTENTS / 2;
    }
    if (roomy.index().count() >= EditLog.MAX_EXTENTS) {
      throw new VolumeException(
          Fault.NO_SPACE, "the guard holds all the edits that it can; unmount to commit them");
    }
    return roomy;
  }

  /** Replaces the log with one that has each written byte once. */
  private EditLog rewrite() throws IOException {
    List<Range> runs = log == null ? List.of() : log.index().runs(1);
    BlockDevice file =
        image.replaceEdits(
            empty -> {
              EditLog fresh = EditLog.create(empty, fingerprint);
              for (Range run : runs) {
                for (long at = run.offset(); at < run.end(); at += EditLog.MAX_RECORD) {
                  int length = (int) Math.min(EditLog.MAX_RECORD, run.end() - at);
                  fresh.append(at, ByteBuffer.wrap(read(at, length)));
                }
              }
              fresh.sync();
            });
    log = EditLog.replay(file);
    return log;
  }

  @Override
  public void sync() throws IOException {
    if (log != null) {
      log.sync();
    }
  }

  @Override
  public boolean readOnly() {
    return committed;
  }

  @Override
  public boolean growable() {
    return original.growable();
  }

  @Override
  public Optional<Geometry> geometry() {
    return original.geometry();
  }
}
