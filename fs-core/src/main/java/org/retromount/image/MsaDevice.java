package org.retromount.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.retromount.block.BlockDevice;
import org.retromount.block.Devices;
import org.retromount.block.Geometry;
import org.retromount.block.MemoryDevice;
import org.retromount.volume.Fault;
import org.retromount.volume.VolumeException;

/** An MSA image in memory. A sync packs it beside the file, reads that back, and renames it. */
final class MsaDevice implements BlockDevice {
  private final @Nullable HostFile file;
  private final byte[] sectors;
  private final MemoryDevice memory;
  private Msa saved;
  private boolean written;

  /** Without a {@code file} to rewrite, the device is read-only. */
  MsaDevice(Msa saved, @Nullable HostFile file) {
    this.saved = saved;
    this.file = file;
    this.sectors = saved.disk();
    this.memory = MemoryDevice.wrap(sectors);
  }

  @Override
  public long size() {
    return sectors.length;
  }

  @Override
  public void read(long offset, ByteBuffer into) {
    memory.read(offset, into);
  }

  @Override
  public void write(long offset, ByteBuffer from) throws IOException {
    Devices.checkWrite(this, offset, from.remaining());
    if (offset < saved.start()) {
      throw new VolumeException(
          Fault.READ_ONLY, "the MSA image leaves out its first tracks; convert it to a raw image");
    }
    memory.write(offset, from);
    written = true;
  }

  @Override
  public void sync() throws IOException {
    if (file != null && written && !Arrays.equals(sectors, saved.disk())) {
      try (Draft draft = Draft.replacing(file)) {
        draft.inherit();
        draft.device().write(0, saved.pack(sectors));
        draft.device().sync();
        Msa readBack = Msa.read(draft.device());
        if (!Arrays.equals(readBack.disk(), sectors)) {
          throw new IOException(file.name() + " is unchanged: its new copy read back wrong");
        }
        file.replaceWith(draft);
        saved = readBack;
      }
    }
    written = false;
  }

  /** Forgets what was written since the last sync. */
  void revert() {
    System.arraycopy(saved.disk(), 0, sectors, 0, sectors.length);
  }

  @Override
  public boolean readOnly() {
    return file == null;
  }

  @Override
  public Optional<Geometry> geometry() {
    return Optional.of(saved.geometry());
  }
}
