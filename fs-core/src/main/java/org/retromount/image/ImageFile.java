package org.retromount.image;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.retromount.block.BlockDevice;
import org.retromount.volume.Fault;
import org.retromount.volume.VolumeException;

/** An image file or block device, open and with its container unwrapped. */
public final class ImageFile implements Closeable {
  private final FileChannel channel;
  private final BlockDevice device;

  private ImageFile(FileChannel channel, BlockDevice device) {
    this.channel = channel;
    this.device = device;
  }

  /** Opens an image without the right to write it, whether or not a writer has it. */
  public static ImageFile read(Path path) throws IOException {
    FileChannel channel = FileChannel.open(path);
    return new ImageFile(channel, new FileDevice(channel, true, Files.isRegularFile(path)));
  }

  /**
   * Opens an image as its one writer. Fails with {@link Fault#BUSY} if there is another, and with
   * {@link Fault#READ_ONLY} if the file or its container cannot be written.
   */
  public static ImageFile write(Path path) throws IOException {
    FileChannel channel = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
    if (channel.tryLock() == null) {
      channel.close();
      throw new VolumeException(Fault.BUSY, path + " is in use; unmount it first");
    }
    return new ImageFile(channel, new FileDevice(channel, false, Files.isRegularFile(path)));
  }

  /** Returns the disk inside the container. */
  public BlockDevice device() {
    return device;
  }

  /** Returns the names of the containers from the outside in, or just {@code raw}. */
  public List<String> containers() {
    return List.of("raw");
  }

  /** Returns whether writes reach the file only when the device is synced, as for MSA. */
  public boolean rewrittenOnSync() {
    return false;
  }

  /** Gives up the file and its lock. */
  @Override
  public void close() throws IOException {
    channel.close();
  }
}
