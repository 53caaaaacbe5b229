package org.retromount.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.retromount.it.Retromount;
import org.retromount.testing.Tool;

/** The cost of the checks is rightly measured only if one copy has them and the other has none. */
class BuildCopyTest {
  @TempDir Path work;
  private Shell shell;

  @BeforeEach
  void makeShell() throws IOException {
    Tool.need(Files.isWritable(Path.of("/dev/fuse")), "/dev/fuse");
    Tool.require("mcopy");
    shell = new Shell(work, Retromount.launcher());
  }

  @AfterEach
  void leaveNoMount() throws IOException {
    if (shell != null) {
      shell.run("fusermount3 -quz mnt || :");
    }
  }

  private String editBesideMtools(String launcher) throws IOException {
    String script =
        """
        cd "$1"; echo text > a
        $2 mkfs --size 16M --type fat16 disk.img > said
        $2 mount disk.img mnt > said
        cp a mnt/ONE; mcopy -i disk.img a ::THEIRS; cp a mnt/TWO; echo "cp $?"
        $2 unmount mnt > said; echo "unmount $?"
        """;
    return Tool.run("bash", "-c", script, "bash", work, launcher).ok();
  }

  @Test
  void theWholeCopyNoticesAnotherWriter() throws IOException {
    assertThat(editBesideMtools(BuildCopy.whole(shell))).isEqualTo("cp 1\nunmount 1\n");
  }

  @Test
  void theCopyWithoutChecksWritesOn() throws IOException {
    assertThat(editBesideMtools(BuildCopy.withoutImageChecks(shell)))
        .isEqualTo("cp 0\nunmount 0\n");
    assertThat(Tool.run("mtype", "-i", work.resolve("disk.img"), "::TWO").ok()).isEqualTo("text\n");
  }
}
