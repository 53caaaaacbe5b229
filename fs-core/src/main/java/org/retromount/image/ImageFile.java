package org.retromount.image;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.retromount.block.BlockDevice;
import org.retromount.image.internal.Containers;
import org.retromount.image.internal.NewImage;
import org.retromount.image.internal.OpenImage;
import org.retromount.store.ImageChangedException;
import org.retromount.store.internal.file.Sidecars;
import org.retromount.volume.Fault;

/** An image file or block device, open and with its container unwrapped. */
public final class ImageFile implements Closeable {
  private final BlockDevice device;
  private final List<String> containers;
  private final Closeable holder;

  private ImageFile(BlockDevice device, List<String> containers, Closeable holder) {
    this.device = device;
    this.containers = containers;
    this.holder = holder;
  }

  private static ImageFile of(NewImage image) {
    return new ImageFile(image.device(), List.of(image.container()), image);
  }

  private static ImageFile of(OpenImage image) {
    return new ImageFile(image.contents().device(), image.contents().containers(), image);
  }

  /** Opens an image without the right to write it, whether or not a writer has it. */
  public static ImageFile read(Path path) throws IOException {
    return of(OpenImage.read(path));
  }

  /**
   * Opens an image as its one writer. Fails with {@link Fault#BUSY} if there is another or if a
   * guarded mount has kept edits for it, and with {@link Fault#READ_ONLY} if the file or its
   * container cannot be written.
   */
  public static ImageFile write(Path path) throws IOException {
    OpenImage image = OpenImage.write(path);
    try {
      Sidecars.checkNoEdits(path, image.file().path());
    } catch (IOException e) {
      image.close();
      throw e;
    }
    return of(image);
  }

  /**
   * Starts an image of {@code size} zero bytes, which appears at {@code path} only on {@link
   * #keep()}. Fails with {@link Fault#EXISTS} if something is there, unless {@code force} is set.
   *
   * <p>A name that ends in a container's extension, such as .vhd, gets that container. A block
   * device is written in place and holds its old data; a {@code size} of 0 means all of it.
   */
  public static ImageFile create(Path path, long size, boolean force) throws IOException {
    return of(NewImage.start(path, Containers.forName(path.toString()), size, force));
  }

  /**
   * Starts an image of {@code size} zero bytes that takes the place of an image file on {@link
   * #keep()}. It has the old one's container, whatever its name. The old one stays locked
   * meanwhile, and may be opened with {@link #read}; close that before keeping the new one.
   */
  public static ImageFile recreate(Path path, long size) throws IOException {
    return of(NewImage.restart(path, size));
  }

  /**
   * Puts what was written on stable storage, and gives a created image its name. A created image is
   * not to be used after this.
   */
  public void keep() throws IOException {
    if (holder instanceof NewImage unfinished) {
      unfinished.keep();
    } else {
      device.sync();
    }
  }

  /** Returns the disk inside the container. */
  public BlockDevice device() {
    return device;
  }

  /** Returns the names of the containers from the outside in, or just {@code raw}. */
  public List<String> containers() {
    return containers;
  }

  /** Returns whether writes reach the file only when the device is synced, as for MSA. */
  public boolean rewrittenOnSync() {
    return holder instanceof OpenImage image && image.contents().rewrittenOnSync();
  }

  /** Returns what is wrong with the container though it can be read, such as a wrong checksum. */
  public List<String> damage() throws IOException {
    return holder instanceof OpenImage image ? image.contents().details().damage() : List.of();
  }

  /** Returns whether the image is a block device, such as a card. */
  public boolean onDevice() {
    return holder instanceof OpenImage image && !image.file().regular();
  }

  /**
   * Fails with an {@link ImageChangedException} if the image is no longer the one that was read.
   * The device asks by itself whenever it reaches the file; this is for callers that cache.
   */
  public void verify() throws IOException {
    if (holder instanceof OpenImage image) {
      image.file().device().glance();
    }
  }

  /** Prepares for a long use, in which it should cost little to notice another program's write. */
  public void watch() throws IOException {
    if (holder instanceof OpenImage image) {
      image.file().device().watch();
    }
  }

  /**
   * Returns whether this holds edits that exist nowhere else: those of a compressed image that is
   * not yet rewritten, or those that went into a file that was then deleted, moved or replaced.
   */
  public boolean holdsOnlyCopy() throws IOException {
    return holder instanceof OpenImage image && image.holdsOnlyCopy();
  }

  /**
   * Writes an opened image as this has it, in the same container, to a file that must not exist. It
   * works whenever {@link #holdsOnlyCopy()}.
   */
  public void saveAs(Path target) throws IOException {
    if (!(holder instanceof OpenImage image)) {
      throw new IllegalStateException("a created image is saved by keep()");
    }
    image.saveAs(target);
  }

  /** Gives up the file and its lock. A created image that was not kept leaves nothing behind. */
  @Override
  public void close() throws IOException {
    holder.close();
  }
}
