package org.retromount.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.retromount.block.BlockDevice;
import org.retromount.block.Devices;

/** An open file or block device. */
final class FileDevice implements BlockDevice {
  private final FileChannel channel;
  private final boolean readOnly;
  private final boolean growable;
  private long size;

  FileDevice(FileChannel channel, boolean readOnly, boolean growable) throws IOException {
    this.channel = channel;
    this.readOnly = readOnly;
    this.growable = growable;
    this.size = channel.size();
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    for (long at = offset; into.hasRemaining() && at < size; ) {
      int count = channel.read(into, at);
      if (count < 0) {
        break;
      }
      at += count;
    }
    Devices.fillWithZeros(into);
  }

  @Override
  public void write(long offset, ByteBuffer from) throws IOException {
    Devices.checkWrite(this, offset, from.remaining());
    for (long at = offset; from.hasRemaining(); ) {
      at += channel.write(from, at);
      size = Math.max(size, at);
    }
  }

  @Override
  public void sync() throws IOException {
    if (!readOnly) {
      channel.force(true);
    }
  }

  @Override
  public boolean readOnly() {
    return readOnly;
  }

  @Override
  public boolean growable() {
    return growable;
  }
}
