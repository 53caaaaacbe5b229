package org.retromount.guard;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.retromount.block.BlockDevice;
import org.retromount.block.Range;
import org.retromount.image.GuardedImage;
import org.retromount.volume.Fault;
import org.retromount.volume.VolumeException;

/** The edits of one image, which reach it only by {@link #commit()}. Not for several threads. */
public final class Edits implements Closeable {
  private final Path path;
  private final GuardedImage image;
  private final EditedDisk disk;
  private boolean unsettled;
  private boolean closed;

  private Edits(Path path, GuardedImage image, EditedDisk disk) {
    this.path = path;
    this.image = image;
    this.disk = disk;
  }

  /** Returns whether edits are waiting for an image. */
  public static boolean kept(Path image) throws IOException {
    return Files.exists(GuardedImage.editsPath(image));
  }

  /**
   * Takes the writer's lock on an image, and resumes its kept edits or starts with none. Fails with
   * {@link Fault#INVALID} if the image has changed since the edits were made. Reads all the image.
   */
  public static Edits open(Path image) throws IOException {
    GuardedImage guarded = GuardedImage.open(image);
    try {
      return new Edits(image, guarded, resume(image, guarded));
    } catch (IOException | RuntimeException e) {
      guarded.close();
      throw e;
    }
  }

  private static EditedDisk resume(Path path, GuardedImage image) throws IOException {
    long fingerprint = image.fingerprint();
    Optional<BlockDevice> file = image.openEdits();
    if (file.isPresent()) {
      EditLog log;
      try {
        log = EditLog.replay(file.get());
      } catch (VolumeException e) {
        String what = GuardedImage.editsPath(path) + " " + e.getMessage();
        throw new VolumeException(e.fault(), what + "; " + howToDiscard(path));
      }
      EditedDisk disk = new EditedDisk(image, fingerprint, log);
      // An image that has all the edits already is one whose commit was cut at the last step.
      if (!disk.changes(1).isEmpty()) {
        if (log.fingerprint() != fingerprint
            || (disk.size() > image.device().size() && !disk.growable())) {
          throw changed(path);
        }
        return disk;
      }
      image.removeEdits();
    }
    return new EditedDisk(image, fingerprint, null);
  }

  /** Drops an image's kept edits, if it has any. Fails with {@link Fault#BUSY} if it is in use. */
  public static void discard(Path image) throws IOException {
    GuardedImage.discard(image);
  }

  /** Returns the edited disk. A write that has returned outlives this process. */
  public BlockDevice device() {
    return disk;
  }

  /** Returns the disk as the image has it, for reading. */
  public BlockDevice original() {
    return image.device();
  }

  /** Returns whether the edited disk equals the original, whatever has been written. */
  public boolean isEmpty() throws IOException {
    return disk.changes(1).isEmpty();
  }

  /**
   * Returns where {@link #device()} differs from {@link #original()}, in ascending runs of whole
   * 512-byte sectors. The offsets are the image's, before any driver puts its sectors in order.
   */
  public List<Range> changedRanges() throws IOException {
    return disk.changes(Integer.MAX_VALUE);
  }

  /**
   * Writes the edits to the image, all or nothing, even if power fails. If it fails the edits are
   * kept. Once it has returned, both devices show the new image and neither can be written.
   */
  public void commit() throws IOException {
    if (unsettled) {
      throw new VolumeException(
          Fault.BUSY, "the last commit failed; try again with 'retromount commit " + path + "'");
    }
    disk.sync();
    List<Range> ranges = changedRanges();
    if (!ranges.isEmpty()) {
      if (image.fingerprint() != disk.fingerprint()) {
        throw changed(path);
      }
      unsettled = true;
      image.commit(disk, ranges, disk.fingerprint());
      unsettled = false;
    }
    disk.markCommitted();
    image.removeEdits();
  }

  /** Keeps the edits on stable storage, unless there are none, and gives up the lock. */
  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try (image) {
      disk.sync();
      // After a failed commit the image may show edits that are not on stable storage.
      if (!unsettled && isEmpty()) {
        image.removeEdits();
      }
    }
  }

  private static VolumeException changed(Path path) {
    return new VolumeException(
        Fault.INVALID,
        path
            + " has changed since its edits were made, so they no longer fit; restore it, or "
            + howToDiscard(path));
  }

  private static String howToDiscard(Path path) {
    return "drop the edits with 'retromount discard " + path + "'";
  }
}
