package org.retromount.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.retromount.testing.Tool;

/** {@code ./dev setup} on a bare machine, whose package tools only say what they were asked. */
class PackageSetUpTest {
  @TempDir Path bin;

  @BeforeEach
  void makeABareMachine() throws IOException {
    for (String tool : new String[] {"dirname", "readlink", "grep", "tr", "env", "cat"}) {
      fake(tool, "exec " + Tool.require(tool) + " \"$@\"");
    }
    fake("id", "echo 1000");
    fake("ldconfig", "");
  }

  @Test
  void onDebianWhatIsMissingIsInstalledThroughSudoUnderThisReleasesNames() throws IOException {
    fake("apt-get", "exit 9");
    fake("sudo", "echo \"sudo $*\"");
    fake("apt-cache", "[ $2 = libfuse2t64 ] && echo 'Candidate: (none)' || echo 'Candidate: 1'");
    assertThat(setUp().ok())
        .contains("sudo apt-get update")
        .containsPattern("sudo .* apt-get install .* libfuse2 maven .*mtools");
  }

  @Test
  void elsewhereItIsNamed() throws IOException {
    Tool.Result result = setUp();
    assertThat(result.exit()).isOne();
    assertThat(result.err()).hasLineCount(1).contains("libfuse2", "maven", "mtools");
  }

  private Tool.Result setUp() throws IOException {
    ProcessBuilder dev = Tool.command(Retromount.checkout().resolve("dev").toString(), "setup");
    dev.environment().put("PATH", bin.toString());
    return Tool.run(dev);
  }

  private void fake(String name, String script) throws IOException {
    Path file = Files.writeString(bin.resolve(name), "#!/bin/sh\n" + script + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }
}
