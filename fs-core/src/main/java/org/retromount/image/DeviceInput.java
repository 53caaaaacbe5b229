package org.retromount.image;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.retromount.block.BlockDevice;

/** Reads a device from start to end. */
final class DeviceInput extends InputStream {
  private final BlockDevice device;
  private long position;

  DeviceInput(BlockDevice device) {
    this.device = device;
  }

  @Override
  public int read() throws IOException {
    return available() == 0 ? -1 : device.read(position++, 1)[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = Math.min(length, available());
    device.read(position, ByteBuffer.wrap(into, offset, count));
    position += count;
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public int available() {
    return (int) Math.min(Integer.MAX_VALUE, device.size() - position);
  }
}
