package org.retromount.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.retromount.testing.Tool;

/** FAT volumes edited through a real mount, and judged by fsck.fat and mtools. */
class FatMountTest {
  /** Runs in the mount and in a folder of the host, which must then hold the same. */
  private static final String EDITS =
      """
      edit() {
        mkdir -p DOCS/OLD GAMES
        for size in 0 1 511 512 513 16385 70000; do
          head -c $size <(seq 20000) > DOCS/F$size.DAT
        done
        for i in $(seq 70); do echo $i > GAMES/G$i.TXT; done
        rm GAMES/G1?.TXT; mv DOCS/OLD GAMES; mv DOCS/F513.DAT GAMES/OLD
        mv GAMES/G2.TXT GAMES/G3.TXT; sed -i s/7/seven/ GAMES/G7.TXT
        truncate -s 100 DOCS/F70000.DAT; truncate -s 40000 DOCS/F70000.DAT
        printf far | dd of=DOCS/F1.DAT bs=1 seek=30000 conv=notrunc status=none
        rsync -rt GAMES/OLD DOCS
        if [ $1 = true ]; then
          echo 1 > 'A long name, with é.text'; echo 2 > lower.txt; mv lower.txt Lower.TXT
        fi
      }
      """;

  @TempDir Path host;

  @ParameterizedTest
  @CsvSource({
    "-F 12,1440,true",
    "-F 16,17000,true",
    "-F 32,34000,true",
    "-F 16 -S 4096 -s 1,17000,true",
    "-A,720,false"
  })
  void aVolumeOfMkfsFatOverOldDataStaysRight(String flags, int kibibytes, boolean longNames)
      throws IOException {
    Path image = Files.write(host.resolve("disk.img"), Images.noise(kibibytes << 10));
    List<Object> arguments = new ArrayList<>(List.of(flags.split(" ")));
    arguments.add(image);
    Tool.run("mkfs.fat", arguments.toArray()).ok();
    editAndJudge(image, longNames);
  }

  @ParameterizedTest
  @CsvSource({"fat12,360K,true", "fat16,20M,true", "fat32,40M,true", "atari,720K,false"})
  void aVolumeOfOurOwnStaysRight(String type, String size, boolean longNames) throws IOException {
    editAndJudge(Images.blank(host, type, size), longNames);
  }

  private void editAndJudge(Path image, boolean longNames) throws IOException {
    List<String> before = fsck(image);
    try (Mounted disk = Mounted.mount(image)) {
      disk.sh(EDITS + "edit %1$b; mkdir ../twin; cd ../twin; edit %1$b".formatted(longNames));
      disk.unmount().ok();
      assertThat(fsck(image)).isEqualTo(before);
      disk.sh(
          "cd ..; mkdir seen; MTOOLS_SKIP_CHECK=1 mcopy -s -i %s :: seen; diff -r twin seen"
              .formatted(image.getFileName()));
    }
  }

  /** Returns what fsck.fat says, apart from its count of files. */
  private static List<String> fsck(Path image) throws IOException {
    Tool.Result result = Tool.run("fsck.fat", "-n", image);
    return (result.exit() + result.out() + result.err())
        .lines()
        .filter(line -> !line.endsWith(" clusters"))
        .toList();
  }

  @Test
  void twoSpellingsAreOneFile() throws IOException {
    Path image = Images.blank(host, "fat12", "");
    try (Mounted disk = Mounted.mount(image)) {
      assertThat(
              disk.sh(
                  """
                  echo 1 > readme; cat README; echo 22 >> ReadMe; cat readme; stat -c %s README
                  rm README; test ! -e readme; echo 3 > ReadMe; mv readme README; ls
                  mkdir dir; ls DIR; rmdir DIR; echo 4 > dir; cat DIR
                  """))
          .isEqualTo("1\n1\n22\n5\nREADME\n4\n");
      disk.refused("cp README readme");
      assertThat(disk.sh("cat README")).isEqualTo("3\n");
      disk.unmount().ok();
    }
    Images.assertSound(image);
  }

  @Test
  void aNameThatOtherFuseDriversLeaveBehindIsAnOrdinaryName() throws IOException {
    Path image = Images.blank(host, "fat12", "");
    try (Mounted disk = Mounted.mount(image)) {
      disk.sh("echo 1 > a; mv a .fuse_hidden0000000200000001");
      assertThat(Images.names(image, "/")).containsExactly(".fuse_hidden0000000200000001");
      assertThat(disk.sh("rm .fuse_hidden*; ls -A")).isEmpty();
    }
  }

  @Test
  void aGzippedImageMountsReadOnlyAndSaysSo() throws IOException {
    Path image = Images.blank(host, "fat12", "");
    Retromount.run("put", image, Files.writeString(host.resolve("NOTE"), "packed"), "/").ok();
    Tool.run("gzip", image).ok();
    try (Mounted disk = Mounted.mount(host.resolve("fat12.img.gz"))) {
      assertThat(disk.said.err()).hasLineCount(1).contains("read-only", "gzip");
      assertThat(disk.sh("cat NOTE")).isEqualTo("packed");
      assertThat(disk.refused("rm NOTE")).contains("Read-only file system");
      disk.unmount().ok();
    }
  }
}
