package org.retromount.elfos;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Nested;
import org.retromount.block.MemoryDevice;
import org.retromount.testing.VolumeContract;
import org.retromount.volume.Format;

/** Holds each variant of the format to the contract of all drivers. */
class ElfosContractTest {
  private static final int BYTES = 1 << 20;

  private abstract static class Variant extends VolumeContract {
    @Override
    protected Format format() {
      return TestDisk.FORMAT;
    }
  }

  @Nested
  class ClassicDirectoriesOverOldData extends Variant {
    @Override
    protected MemoryDevice blank() throws IOException {
      return TestDisk.classic(BYTES).soiled().device;
    }
  }

  @Nested
  class Version5Directories extends Variant {
    @Override
    protected MemoryDevice blank() throws IOException {
      return TestDisk.blank("elfos", BYTES).soiled().device;
    }
  }

  @Nested
  class Type2 extends Variant {
    @Override
    protected MemoryDevice blank() throws IOException {
      return TestDisk.blank("elfos2", BYTES).device;
    }
  }

  @Nested
  class OneSectorLumps extends Variant {
    @Override
    protected MemoryDevice blank() throws IOException {
      return TestDisk.withLumpsOf(1, BYTES).soiled().device;
    }
  }

  @Nested
  class LargeLumps extends Variant {
    @Override
    protected MemoryDevice blank() throws IOException {
      return TestDisk.withLumpsOf(32, 3 * BYTES).device;
    }
  }

  @Nested
  class ImageThatEndsBeforeItsRoot extends Variant {
    @Override
    protected MemoryDevice blank() throws IOException {
      byte[] whole = TestDisk.classic(BYTES).device.toByteArray();
      return MemoryDevice.growing(Arrays.copyOf(whole, 19 * 512));
    }
  }
}
