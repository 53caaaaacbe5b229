package org.retromount.it;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.retromount.testing.Tool;

/** The program among pipes and signals, and on a pseudo-terminal from script(1). */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CliProcessTest {
  private static final String SESSION = "stty -g >before; %s; echo exit $?; stty -g >after";

  @TempDir Path folder;
  private Process terminal;

  @BeforeEach
  void makeABootableDisk() throws IOException {
    Path image = folder.resolve("elf.img");
    Retromount.run("mkfs", "--type", "elfos", "--size", "1M", image).ok();
    Retromount.run("sys", image, "--sample").ok();
  }

  @AfterEach
  void hangUp() {
    if (terminal != null) {
      terminal.descendants().forEach(ProcessHandle::destroy);
      terminal.destroy();
    }
  }

  @Test
  void aSessionTakesKeysAndRestoresTheTerminal() throws Exception {
    start(SESSION.formatted("\"$R\" boot --interactive elf.img"));
    assertThat(readUntil("Ready")).contains("Ctrl-]");
    type("xyzzy");
    readUntil("xyzzy");
    type("\035");
    assertThat(readUntil("exit 0")).contains("booted: ");
    assertRestored();
  }

  @Test
  void aSignalRestoresTheTerminalToo() throws Exception {
    start(SESSION.formatted("\"$R\" boot --interactive elf.img"));
    readUntil("Ready");
    terminal
        .descendants()
        .filter(process -> process.info().command().orElse("").endsWith("/java"))
        .forEach(ProcessHandle::destroy);
    readUntil("exit 143");
    assertRestored();
  }

  @Test
  void aTerminalGetsProgressAndNoEscapeFromAFile() throws Exception {
    Files.writeString(folder.resolve("evil"), "\033]0;title\007");
    start("\"$R\" put elf.img evil / && \"$R\" get elf.img evil -; echo exit $?");
    assertThat(readUntil("exit 0")).contains("Copying [", "\\x1b]0;title").doesNotContain("\007");
  }

  @Test
  void anInterruptedPutLeavesNoPartOfTheFile() throws Exception {
    Path image = folder.resolve("elf.img");
    Process put =
        Retromount.command("put", image, "/dev/stdin", "/part")
            .redirectInput(Redirect.PIPE)
            .start();
    // More than a pipe holds, so the copy has begun when this returns.
    put.getOutputStream().write(new byte[200_000]);
    put.getOutputStream().flush();
    put.toHandle().destroy();
    assertThat(put.waitFor()).isNotZero();
    assertThat(Retromount.run("ls", image).ok()).isEmpty();
    Retromount.run("check", image).ok();
  }

  @Test
  void aPipedScriptIsTypedTheSameHoweverItWasSaved() throws IOException {
    String plain = bootWithInput("dir\nxyzzy\n".getBytes(UTF_8));
    assertThat(plain).contains("xyzzy", "File not found");
    assertThat(bootWithInput("\uFEFFdir\r\nxyzzy".getBytes(UTF_8))).isEqualTo(plain);
    assertThat(bootWithInput("dir\r\nxyzzy\r\n".getBytes(UTF_16))).isEqualTo(plain);
  }

  @Test
  void aMountedImageIsNotWrittenByItsGuest() throws IOException {
    String script =
        """
        mkdir disk; "$RETROMOUNT" mount --read-only elf.img disk > /dev/null
        for target in disk elf.img; do "$RETROMOUNT" boot --write $target || echo $?; done
        "$RETROMOUNT" umount disk
        """;
    Tool.Result result = Isolated.run(folder, script);
    assertThat(result.ok()).isEqualTo("1\n1\n");
    assertThat(result.err().lines()).hasSize(2).allMatch(line -> line.contains("unmount it first"));
  }

  @Test
  void getAddsToAFileThatTheShellOpened() throws IOException {
    String script =
        """
        echo new > f; "$0" put elf.img f /; echo old > log
        "$0" get elf.img f /dev/stdout >> log; "$0" get elf.img f /dev/fd/3 3>> log; cat log
        """;
    ProcessBuilder shell = Tool.command("sh", "-ec", script, Retromount.launcher());
    assertThat(Tool.run(shell.directory(folder.toFile())).ok()).isEqualTo("old\nnew\nnew\n");
  }

  private String bootWithInput(byte[] script) throws IOException {
    Path keys = Files.write(folder.resolve("keys"), script);
    ProcessBuilder boot = Retromount.command("boot", "--interactive", folder.resolve("elf.img"));
    return Tool.run(boot.redirectInput(keys.toFile())).ok();
  }

  private void start(String line) throws IOException {
    ProcessBuilder script = Tool.command("script", "-qec", line, "/dev/null");
    script.environment().put("R", Retromount.launcher().toString());
    script.environment().put("SHELL", "/bin/sh");
    script.environment().put("TERM", "vt100");
    terminal = script.directory(folder.toFile()).redirectInput(Redirect.PIPE).start();
  }

  private void type(String keys) throws IOException {
    terminal.getOutputStream().write(keys.getBytes(UTF_8));
    terminal.getOutputStream().flush();
  }

  private String readUntil(String text) throws IOException {
    StringBuilder seen = new StringBuilder();
    while (seen.indexOf(text) < 0) {
      int next = terminal.getInputStream().read();
      assertThat(next).as("waiting for '%s' after: %s", text, seen).isNotNegative();
      seen.append((char) next);
    }
    return seen.toString();
  }

  private void assertRestored() throws InterruptedException {
    terminal.waitFor();
    assertThat(folder.resolve("after")).isNotEmptyFile();
    assertThat(folder.resolve("after")).hasSameTextualContentAs(folder.resolve("before"));
  }
}
