package org.retromount.it;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import org.retromount.testing.Tool;

/**
 * The tools that people use, on each format that has directories. Names are in capitals and 8.3, so
 * that every format holds them as they are; the tools' temporary names are not.
 */
@ParameterizedClass
@CsvSource({"elfos,4M", "elfos2,4M", "fat16,8M", "atari,720K", "prodos,800K"})
class EverydayToolsTest {
  private static final String TREE =
      """
      rm -rf "$HOST/tree"; mkdir -p "$HOST/tree/SUB/DEEP"
      for size in 0 1 4095 4096 4097 70000; do
        head -c $size <(seq 20000) > "$HOST/tree/SUB/F$size.BIN"
      done
      echo longest > "$HOST/tree/ABCDEFGH.TXT"
      find "$HOST/tree" -exec touch -d '1989-07-14 12:34' {} +
      """;

  private static final String SAME_TREE =
      """
      diff -r "$HOST/tree" COPY
      find COPY -printf '%TF %TR\\n' | sort -u
      """;

  private static Path host;
  private static Path image;
  private static Mounted disk;
  private static String freeWhenEmpty;

  @Parameter(0)
  String type;

  @Parameter(1)
  String size;

  @BeforeParameterizedClassInvocation
  static void mount(String type, String size) throws IOException {
    Mounted.needFuse();
    host = Files.createTempDirectory("tools");
    image = Images.blank(host, type, size);
    disk = Mounted.mount(image);
  }

  @BeforeEach
  void noteFreeSpace() throws IOException {
    freeWhenEmpty = disk.sh("df --output=avail .");
  }

  /** Every test ends with a sound disk, and with rm -r giving all its space back. */
  @AfterEach
  void removeAll() throws IOException {
    assertThat(disk.sh("find . -mindepth 1 -maxdepth 1 -exec rm -rf {} +; ls -A")).isEmpty();
    // The kernel tells the driver of a last close without waiting for it.
    Mounted.await(() -> disk.sh("df --output=avail .").equals(freeWhenEmpty));
    Images.assertSound(image);
  }

  @AfterParameterizedClassInvocation
  static void unmount() throws IOException {
    try (Mounted last = disk) {
      last.unmount().ok();
      Images.assertSound(image);
    } finally {
      Tool.run("rm", "-rf", host).ok();
    }
  }

  @Test
  void cpKeepsBytesAndDates() throws IOException {
    assertThat(disk.sh(TREE + "cp -a \"$HOST/tree\" COPY\n" + SAME_TREE))
        .isEqualTo("1989-07-14 12:34\n");
    assertThat(Images.read(image, "/COPY/SUB/F70000.BIN"))
        .isEqualTo(Files.readAllBytes(host.resolve("tree/SUB/F70000.BIN")));
  }

  @Test
  void tarKeepsBytesAndDates() throws IOException {
    String untar = "mkdir COPY; tar -C \"$HOST/tree\" --owner=77 -c . | tar -C COPY -x\n";
    assertThat(disk.sh(TREE + untar + SAME_TREE)).isEqualTo("1989-07-14 12:34\n");
  }

  @Test
  void rsyncKeepsBytesAndDatesAndThenHasNothingToDo() throws IOException {
    String rsync = "rsync -rt \"$HOST/tree/\" COPY\n";
    String change = "echo changed > \"$HOST/tree/ABCDEFGH.TXT\"\n" + rsync;
    assertThat(disk.sh(TREE + change + TREE + rsync + SAME_TREE)).isEqualTo("1989-07-14 12:34\n");
    assertThat(disk.sh("rsync -rti \"$HOST/tree/\" COPY")).isEmpty();
    assertThat(Images.names(image, "/COPY")).containsExactlyInAnyOrder("SUB", "ABCDEFGH.TXT");
  }

  @Test
  void toolsMayCopyIntoTheRootItself() throws IOException {
    assertThat(disk.sh(TREE + "cp -a \"$HOST/tree/.\" .; rsync -a \"$HOST/tree/\" .; ls"))
        .isEqualTo("ABCDEFGH.TXT\nSUB\n");
  }

  @Test
  void sedAndVimSaveInPlaceAndLeaveNothingElse() throws IOException {
    disk.sh(
        """
        echo 'one two' > ABCDEFGH.TXT
        sed -i s/one/1/ ABCDEFGH.TXT
        vim.tiny -u NONE -i NONE -es -c 'set nocp writebackup backupcopy=no swapfile uc=1' \
          -c 's/two/2/' -c wq ABCDEFGH.TXT
        """);
    assertThat(Images.names(image, "/")).containsExactly("ABCDEFGH.TXT");
    assertThat(Images.read(image, "/ABCDEFGH.TXT")).asString(US_ASCII).isEqualTo("1 2\n");
  }

  @Test
  void aListingIsRightWhileItsDirectoryChanges() throws IOException {
    String script =
        """
        mkdir MANY; cd MANY; seq 600 > "$HOST/sizes"
        while read -r n; do printf "%${n}s" > F$n; done < "$HOST/sizes"
        find . -type f -printf '%s\\n' | sort -n | cmp - "$HOST/sizes"
        perl -e 'opendir D, "."; readdir D; unlink <F?*0>; open F, ">>F77"; print F "x"; close F;
          @rest = readdir D; print -e "F80" ? "stale" : "gone", " ", -s "F77"'
        """;
    assertThat(disk.sh(script)).isEqualTo("gone 78");
  }

  @Test
  void mvMovesFilesAndDirectoriesAndReplaces() throws IOException {
    assertThat(
            disk.sh(
                """
                mkdir -p A/B C; echo new > A/B/F; echo old > G
                mv A/B C; mv C/B/F G; mv C D
                find . | sort; cat G
                """))
        .isEqualTo(".\n./A\n./D\n./D/B\n./G\nnew\n");
    assertThat(disk.refused("rmdir D")).contains("not empty");
  }

  @Test
  void filesGrowAndShrinkAsOnTheHost() throws IOException {
    disk.sh(
        """
        head -c 9000 /dev/urandom > "$HOST/noise"
        for f in F "$HOST/twin"; do
          cp "$HOST/noise" "$f"; truncate -s 100 "$f"; truncate -s 5000 "$f"; echo end >> "$f"
          printf far | dd of="$f" bs=1 seek=20000 conv=notrunc status=none
          printf near | dd of="$f" bs=1 seek=50 conv=notrunc status=none
        done
        cmp F "$HOST/twin"
        """);
    assertThat(Images.read(image, "/F")).isEqualTo(Files.readAllBytes(host.resolve("twin")));
  }

  @Test
  void aMappedFileIsReadAndWritten() throws IOException {
    byte[] bytes = Images.noise(10_000);
    Path file = Files.write(disk.folder.resolve("MAP"), bytes);
    // The mapping outlives the channel in this process, so a child makes it.
    Tool.run(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            Mapper.class.getName(),
            file)
        .ok();
    bytes[9_999] = bytes[0];
    assertThat(Images.read(image, "/MAP")).isEqualTo(bytes);
  }

  /** Copies a file's first byte over its last, through a mapping. */
  static final class Mapper {
    private Mapper() {}

    public static void main(String[] args) throws IOException {
      try (FileChannel channel = FileChannel.open(Path.of(args[0]), READ, WRITE)) {
        MappedByteBuffer map = channel.map(FileChannel.MapMode.READ_WRITE, 0, channel.size());
        map.put(map.limit() - 1, map.get(0));
        map.force();
      }
    }
  }

  @Test
  void anOpenFileOutlivesItsNameAndItsDirectory() throws IOException {
    assertThat(
            disk.sh(
                """
                mkdir D; echo first > D/F; exec 3< D/F 4>> D/F
                rm D/F; ls -A D; stat -L -c %s /dev/fd/3; rmdir D
                echo second >&4; echo other > G; cat <&3 2>/dev/null || head -2 <&3
                """))
        .isEqualTo("6\nfirst\nsecond\n");
  }

  @Test
  void anOpenFileMayBeRenamedOrReplaced() throws IOException {
    assertThat(
            disk.sh(
                """
                exec 4> F; echo 1 >&4; mv F G; echo 2 >&4; exec 4>&-
                exec 3< G; echo new > H; mv H G
                ls -A; cat G; cat <&3
                """))
        .isEqualTo("G\nnew\n1\n2\n");
  }

  @Test
  void aReaderSeesWhatAWriterAppends() throws IOException {
    assertThat(disk.sh("exec 4> F 3< F; echo 1 >&4; cat <&3; echo 2 >&4; cat <&3"))
        .isEqualTo("1\n2\n");
  }

  @Test
  void settingOnlyTheModificationTimeWorks() throws IOException {
    assertThat(
            disk.sh(
                """
                touch F; touch -m -d '1984-01-24 09:42' F; touch -a F
                date -r F '+%F %R'
                """))
        .isEqualTo("1984-01-24 09:42\n");
  }

  @Test
  void writeProtectionIsAModeBit() throws IOException {
    assertThat(disk.sh("touch F; chmod a-w F; stat -c %a F; chmod u+w F; stat -c %a F"))
        .isEqualTo("444\n644\n");
  }

  @Test
  void aFullDiskSaysSoAndKeepsWhatItHad() throws IOException {
    assertThat(disk.refused("echo kept > KEPT; cat /dev/urandom > BIG")).contains("No space left");
    Images.assertSound(image);
    assertThat(disk.sh("rm BIG; echo more >> KEPT; cat KEPT")).isEqualTo("kept\nmore\n");
  }

  @Test
  void linksAndDevicesAreNotPermitted() throws IOException {
    for (String command : List.of("ln -s F L", "touch F; ln F L", "mkfifo P")) {
      assertThat(disk.refused(command)).contains("Operation not permitted");
    }
  }

  @Test
  void aRefusedNameIsExplained() throws IOException {
    assertThat(disk.refused("touch 'what*is?this, and why'"))
        .containsAnyOf("Invalid argument", "File name too long");
    assertThat(disk.sh("getfattr --only-values -n user.retromount.refused . | tail -1"))
        .contains("what*is?this, and why", "would do");
    assertThat(disk.refused("touch $'\\xe9'")).contains("Invalid argument");
  }

  @Test
  void eightProcessesWorkAtOnce() throws IOException {
    disk.sh(
        """
        work() {
          mkdir D$1
          for i in 1 2 3 4 5 6; do
            seq $1 $((i * 700)) > D$1/NEW; mv D$1/NEW D$1/F$((i % 3)); echo $1 >> SHARED
          done
          seq $1 4200 | cmp - D$1/F0
        }
        for n in 1 2 3 4 5 6 7 8; do work $n & pids[n]=$!; done
        for pid in "${pids[@]}"; do wait $pid; done
        """);
    assertThat(Images.read(image, "/SHARED")).hasSize(8 * 6 * 2);
    Images.assertSound(image);
  }
}
