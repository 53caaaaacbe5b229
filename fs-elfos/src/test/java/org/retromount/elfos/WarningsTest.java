package org.retromount.elfos;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.retromount.tree.FileTree;
import org.retromount.volume.Finding;
import org.retromount.volume.Options;
import org.retromount.volume.Permissions;

/** Warns of what the disk's own kernel would stumble over, and of nothing else. */
class WarningsTest {
  private TestDisk disk;

  @BeforeEach
  void makeSystem() throws IOException {
    disk = TestDisk.classic(1 << 18);
    Installer.kernel(disk.device, TestDisk.kernel(4, 1), Options.defaults());
    disk.mount().createDirectory("/bin");
  }

  private void put(String path, byte[] bytes, boolean executable) throws IOException {
    FileTree tree = disk.mount();
    tree.writeAll(path, bytes);
    tree.setPermissions(tree.get(path), new Permissions(true, executable));
  }

  private List<String> warnings() throws IOException {
    assertThat(disk.repair()).isEmpty();
    return disk.check().stream().map(Finding::kind).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "306, 1, false",
    "305, 1, true",
    "256, 1, true",
    "3, 1, true",
    "310, 1, true",
    "384, 26, false",
    "1024, 1, false",
    "256, 26, false"
  })
  void headerMustFitUnlessTheFileCameWholeByXmodem(int size, byte last, boolean warned)
      throws IOException {
    byte[] bytes = Arrays.copyOf(TestDisk.program(300), size);
    bytes[size - 1] = last;
    put("/bin/tool", bytes, true);
    assertThat(warnings()).isEqualTo(warned ? List.of("program-header") : List.of());
  }

  @Test
  void programNeedsItsFlagAndTextDoesNot() throws IOException {
    put("/tool", TestDisk.program(300), false);
    put("/bin/notes.txt", TestDisk.data(500, 1), false);
    assertThat(warnings()).containsExactly("not-executable");
    assertThat(disk.check().get(0).paths()).containsExactly("/tool");
  }

  @Test
  void oldestKernelNeedsNoFlagAndLooksInAnotherDirectory() throws IOException {
    put("/bin/tool", TestDisk.program(300), false);
    Installer.kernel(disk.device, TestDisk.kernel(0, 2), Options.defaults());
    assertThat(warnings()).containsExactly("system-file");
    disk.mount().rename("/bin", "/BIN");
    assertThat(warnings()).isEmpty();
  }

  @Test
  void loaderNeedsAKernelInTheBlockOrInItsFile() throws IOException {
    disk.device.write(512, new byte[8192]);
    assertThat(warnings()).containsExactly("system-file");
    disk.mount().createDirectory("/os");
    put("/os/kernel", TestDisk.kernel(4, 2), false);
    assertThat(warnings()).isEmpty();
    assertThat(disk.mount().volume().describe().toString()).contains("/os/kernel", "4.2.0");
  }

  @Test
  void loaderNeedsItsChecksum() throws IOException {
    disk.device.write(0x40, new byte[] {1});
    assertThat(warnings()).containsExactly("boot-checksum");
  }

  @Test
  void version5NeedsDirectoriesOfItsOwnStyle() throws IOException {
    disk.device.write(512, TestDisk.kernel(5, 1));
    assertThat(warnings()).containsExactly("directory-style", "directory-style");
  }
}
