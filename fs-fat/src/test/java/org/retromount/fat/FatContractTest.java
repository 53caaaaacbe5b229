package org.retromount.fat;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.io.TempDir;
import org.retromount.block.MemoryDevice;
import org.retromount.testing.Model;
import org.retromount.testing.VolumeContract;
import org.retromount.volume.Format;

/** The contract on each variant, with fsck.fat and mtools as the judges of random edits. */
final class FatContractTest {
  private static final Map<Class<?>, byte[]> BLANKS = new HashMap<>();

  @TempDir static Path folder;

  private abstract static class Judged extends VolumeContract {
    abstract byte[] make() throws IOException;

    String[] fsckOptions() {
      return new String[0];
    }

    @Override
    protected Format format() {
      return TestDisk.FORMAT;
    }

    @Override
    protected MemoryDevice blank() throws IOException {
      if (!BLANKS.containsKey(getClass())) {
        BLANKS.put(getClass(), make());
      }
      return MemoryDevice.wrap(BLANKS.get(getClass()).clone());
    }

    @Override
    protected void judge(byte[] edited, Model expected) throws IOException {
      Path before = TestJudges.save(folder, BLANKS.get(getClass()));
      Path after = TestJudges.save(folder, edited);
      assertThat(TestJudges.fsck(after, fsckOptions()))
          .isEqualTo(TestJudges.fsck(before, fsckOptions()));
      expected.assertMatches(TestJudges.tree(after));
    }
  }

  @Nested
  final class OurFat12 extends Judged {
    @Override
    byte[] make() throws IOException {
      return TestDisk.format("fat12", 1440).bytes;
    }
  }

  @Nested
  final class OurAtariFloppy extends Judged {
    @Override
    byte[] make() throws IOException {
      return TestDisk.format("atari", 720).bytes;
    }

    @Override
    String[] fsckOptions() {
      return new String[] {"--variant=atari"};
    }
  }

  @Nested
  final class Fat16OfMkfsFat extends Judged {
    @Override
    byte[] make() throws IOException {
      return TestJudges.mkfs(folder, 2200, "-F 16 -s 1");
    }
  }

  @Nested
  final class Fat32OfMkfsFat extends Judged {
    @Override
    byte[] make() throws IOException {
      return TestJudges.mkfs(folder, 2048, "-F 32 -s 1");
    }

    /** mtools opens no FAT32 volume as small as this; {@link ForeignVolumesTest} has larger. */
    @Override
    protected void judge(byte[] edited, Model expected) throws IOException {
      assertThat(TestJudges.fsck(TestJudges.save(folder, edited)))
          .isEqualTo(TestJudges.fsck(TestJudges.save(folder, blank().toByteArray())));
    }
  }
}
