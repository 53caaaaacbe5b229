package org.retromount.apple;

import static org.assertj.core.api.Assertions.assertThat;

import com.webcodepro.applecommander.storage.FormattedDisk;
import java.io.IOException;
import org.junit.jupiter.api.Nested;
import org.retromount.block.MemoryDevice;
import org.retromount.testing.Model;
import org.retromount.testing.VolumeContract;
import org.retromount.volume.Format;

/** The shared contract, for both formats in both sector orders. */
final class ContractTest {
  private abstract static class Judged extends VolumeContract {
    private final String type;
    private final int kilobytes;
    private final String extension;

    Judged(String type, int kilobytes, String extension) {
      this.type = type;
      this.kilobytes = kilobytes;
      this.extension = extension;
    }

    @Override
    protected Format format() {
      return hasDirectories() ? new ProdosFormat() : new Dos33Format();
    }

    @Override
    protected MemoryDevice blank() throws IOException {
      return TestDisk.blank(type, kilobytes, extension).image;
    }

    @Override
    protected boolean hasDirectories() {
      return type.equals("prodos");
    }

    @Override
    protected int maxFileSize() {
      return hasDirectories() ? 300_000 : 65_535;
    }

    @Override
    protected void judge(byte[] edited, Model expected) throws IOException {
      FormattedDisk disk = AppleCommander.open(edited, type, extension);
      expected.assertMatches(AppleCommander.read(disk));
      assertThat((long) disk.getFreeSpace())
          .isEqualTo(new TestDisk(format(), edited).open().volume().space().freeBytes());
    }
  }

  @Nested
  final class ProdosHardDisk extends Judged {
    ProdosHardDisk() {
      super("prodos", 2400, "hdv");
    }
  }

  @Nested
  final class ProdosInDosOrder extends Judged {
    ProdosInDosOrder() {
      super("prodos", 400, "do");
    }
  }

  @Nested
  final class Dos33 extends Judged {
    Dos33() {
      super("dos33", 140, "do");
    }
  }

  @Nested
  final class Dos33OfFortyTracksInBlockOrder extends Judged {
    Dos33OfFortyTracksInBlockOrder() {
      super("dos33", 160, "po");
    }
  }
}
