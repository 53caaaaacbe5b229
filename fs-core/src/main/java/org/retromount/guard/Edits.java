package org.retromount.guard;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.retromount.block.BlockDevice;
import org.retromount.block.Range;
import org.retromount.image.internal.GuardedFile;
import org.retromount.store.ImageChangedException;
import org.retromount.store.internal.commit.Recovery;
import org.retromount.store.internal.file.EditsFile;
import org.retromount.volume.Fault;
import org.retromount.volume.VolumeException;

/** The edits of one image, which reach it only by {@link #commit()}. Not for several threads. */
public final class Edits implements Closeable {
  private static final int MAX_ATTACHMENT = 1 << 16;

  private final Path path;
  private final GuardedFile image;
  private final EditableDisk disk;
  private Optional<String> whyNoUndo = Optional.empty();
  private boolean unsettled;
  private boolean closed;

  private Edits(Path path, GuardedFile image, EditableDisk disk) {
    this.path = path;
    this.image = image;
    this.disk = disk;
  }

  /** Returns whether edits are waiting for an image. */
  public static boolean kept(Path image) throws IOException {
    return Files.exists(EditsFile.of(image));
  }

  /**
   * Takes the writer's lock on an image, and resumes its kept edits or starts with none. Fails with
   * {@link Fault#INVALID} if what the edits overwrote or were based on has changed since. Reads
   * only those parts of the image.
   */
  public static Edits open(Path image) throws IOException {
    GuardedFile guarded = new GuardedFile(image);
    try {
      return new Edits(image, guarded, resume(image, guarded));
    } catch (IOException | RuntimeException e) {
      guarded.close();
      throw e;
    }
  }

  private static EditableDisk resume(Path path, GuardedFile image) throws IOException {
    Optional<BlockDevice> file = image.edits().open();
    if (file.isPresent()) {
      EditLog log = EditLog.replay(file.get(), path);
      EditableDisk disk = new EditableDisk(image, log);
      // An image that has all the edits already is one whose commit was cut at the last step.
      if (!disk.changes(1).isEmpty()) {
        // Version 1 does not say what its edits were based on, so all that it reads here is noted.
        if (!disk.fits(log.isVersion1() ? image.noting() : image.file().device())) {
          throw Refusals.changed(path);
        }
        if (!log.isVersion1()) {
          image.noting().resume(log.excerpt());
        }
        return disk;
      }
      image.edits().remove();
    }
    return new EditableDisk(image, null);
  }

  /** Drops an image's kept edits, if it has any. Fails with {@link Fault#BUSY} if it is in use. */
  public static void discard(Path image) throws IOException {
    Recovery.discard(image);
  }

  /** Returns the edited disk. A write that has returned outlives this process. */
  public BlockDevice device() {
    return disk;
  }

  /** Returns the disk as the image has it, for reading. */
  public BlockDevice original() {
    return image.disk();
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
   * Keeps up to 64 KiB of the caller's with the edits, in the place of any earlier ones. They
   * outlive this process if the edits do, and go when those are committed or discarded.
   */
  public void attach(byte[] bytes) throws IOException {
    if (bytes.length > MAX_ATTACHMENT) {
      throw new VolumeException(Fault.TOO_LARGE, "only 64 KiB can be kept with edits; give less");
    }
    disk.attach(bytes.clone());
  }

  /** Returns what was last attached to these edits, in this run or an earlier one. */
  public Optional<byte[]> attachment() {
    return disk.attachment().map(byte[]::clone);
  }

  /**
   * Fails with an {@link ImageChangedException} if the image is no longer the one that was read.
   */
  public void verify() throws IOException {
    image.file().device().glance();
  }

  /** Prepares for a long use, in which it should cost little to notice another program's write. */
  public void watch() throws IOException {
    image.file().device().watch();
  }

  /** Returns whether the image is a block device, such as a card. */
  public boolean onDevice() {
    return !image.file().regular();
  }

  /** Does for these edits what {@link KeptEdits#salvage} does, whatever has become of the image. */
  public boolean saveAs(Path target) throws IOException {
    return Salvage.save(
        path, image.file().device().remains(), image.noting().excerpt(), disk.log, target);
  }

  /**
   * Writes the edits to the image, all or nothing, even if power fails. If it fails the edits are
   * kept. Once it has returned, both devices show the new image and neither can be written, and
   * {@link Undo} can take the commit back unless there is a {@link #whyNoUndo()}.
   */
  public void commit() throws IOException {
    if (unsettled) {
      throw new VolumeException(
          Fault.BUSY, "the last commit failed; try again with 'retromount commit " + path + "'");
    }
    disk.sync();
    List<Range> ranges = disk.log == null ? List.of() : rangesThatFit();
    if (!ranges.isEmpty()) {
      unsettled = true;
      whyNoUndo = image.commit(disk, ranges);
      unsettled = false;
    }
    disk.markCommitted();
    image.edits().remove();
  }

  private List<Range> rangesThatFit() throws IOException {
    image.file().checkInPlace();
    try {
      verify();
      List<Range> ranges = changedRanges();
      if (ranges.isEmpty() || image.noting().excerpt().basis().matches(image.file().device())) {
        return ranges;
      }
      throw Refusals.changed(path);
    } catch (ImageChangedException e) {
      throw Refusals.changed(path);
    }
  }

  /** Returns why the commit that was made cannot be undone, such as that it was too large. */
  public Optional<String> whyNoUndo() {
    return whyNoUndo;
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
        image.edits().remove();
      }
    } catch (ImageChangedException e) {
      // The edits are kept, since there is nothing left to compare them with.
    }
  }
}
