package org.retromount.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Disks that real Elf/OS kernels wrote, seen through a real mount. */
class ManifestTest {
  private static final int EXECUTABLE = 0x02;
  private static final int WRITE_PROTECTED = 0x04;
  private static final int HIDDEN = 0x08;
  private static final int ARCHIVE = 0x10;

  @TempDir Path host;

  @ParameterizedTest
  @ValueSource(strings = {"elfos-0.2.8", "elfos-4.1.0", "minidos-4.3.4", "elfos-5.1.1-type2"})
  void aCleanImageMatchesItsManifestAndIsNotChanged(String name) throws IOException {
    Path image = Images.fixture(host, name);
    String before = Images.sha256(image);
    List<String> manifest = Files.readAllLines(Images.FIXTURES.resolve(name + ".tsv"));
    try (Mounted disk = Mounted.mount(image)) {
      List<String> paths = new ArrayList<>();
      for (String line : manifest.subList(1, manifest.size())) {
        String[] columns = line.split("\t", -1);
        paths.add(columns[0]);
        assertMatches(Path.of(disk.folder + columns[0]), columns);
      }
      try (Stream<Path> all = Files.walk(disk.folder)) {
        assertThat(all.skip(1).map(path -> "/" + disk.folder.relativize(path)))
            .containsExactlyInAnyOrderElementsOf(paths);
      }
      disk.unmount().ok();
    }
    assertThat(Images.sha256(image)).isEqualTo(before);
  }

  private static void assertMatches(Path path, String[] columns) throws IOException {
    int flags = Integer.parseInt(columns[3], 16);
    assertThat(Files.isDirectory(path)).as("%s", path).isEqualTo(columns[1].equals("dir"));
    assertThat(Files.size(path)).as("size of %s", path).isEqualTo(Long.parseLong(columns[2]));
    if (!columns[4].equals("-")) {
      // Mini/DOS stores a 60th second, which no clock has.
      LocalDateTime stored = LocalDateTime.parse(columns[4].replace(":60", ":59"));
      assertThat(Files.getLastModifiedTime(path).toInstant())
          .isEqualTo(stored.atZone(ZoneId.systemDefault()).toInstant());
    }
    if (Files.isRegularFile(path)) {
      assertThat(Images.sha256(path)).as("bytes of %s", path).isEqualTo(columns[5]);
      Set<PosixFilePermission> mode = Files.getPosixFilePermissions(path);
      assertThat(mode.contains(PosixFilePermission.OWNER_EXECUTE))
          .isEqualTo((flags & EXECUTABLE) != 0);
      assertThat(mode.contains(PosixFilePermission.OWNER_WRITE))
          .isEqualTo((flags & WRITE_PROTECTED) == 0);
      assertThat(isSet(path, "hidden")).isEqualTo((flags & HIDDEN) != 0);
      assertThat(isSet(path, "archive")).isEqualTo((flags & ARCHIVE) != 0);
    }
  }

  private static boolean isSet(Path path, String flag) throws IOException {
    Object value = Files.readAttributes(path, "user:*").get(flag);
    return value instanceof byte[] bytes && bytes[0] == '1';
  }

  @Test
  void aCrossLinkedDiskMountsReadOnlyAndSaysWhy() throws IOException {
    Path image = Images.fixture(host, "elfos-4.1.0-damaged-crosslink");
    String before = Images.sha256(image);
    try (Mounted disk = Mounted.mount(image)) {
      assertThat(disk.said.err()).hasLineCount(1).contains("read-only", "check --repair");
      assertThat(disk.sh("wc -c < many/f000")).isEqualTo("40\n");
      assertThat(disk.refused("touch new")).contains("Read-only file system");
      disk.unmount().ok();
    }
    assertThat(Images.sha256(image)).isEqualTo(before);
  }
}
