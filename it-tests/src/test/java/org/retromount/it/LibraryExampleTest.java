package org.retromount.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.retromount.testing.Tool;

class LibraryExampleTest {
  @TempDir Path folder;

  @Test
  void theExampleInTheManualReadsAnImageWithTwoLibrariesAlone() throws IOException {
    String manual = Files.readString(Retromount.checkout().resolve("docs/install.md"));
    String example = manual.replaceFirst("(?s).*```java\n(.*?)```.*", "$1");
    Path source = Files.writeString(folder.resolve("Type.java"), example);
    Path image = folder.resolve("elf.img");
    Path note = Files.writeString(folder.resolve("note"), "one\ntwo\n");
    Retromount.run("mkfs", "--type", "elfos", "--size", "1M", image).ok();
    Retromount.run("put", "--text", image, note, "/").ok();

    String libraries =
        Arrays.stream(System.getProperty("java.class.path").split(":"))
            .filter(entry -> entry.matches(".*/fs-(core|elfos)/.*"))
            .collect(Collectors.joining(":"));
    String java = System.getProperty("java.home") + "/bin/java";
    assertThat(Tool.run(java, "-cp", libraries, source, image, "/note").ok())
        .isEqualTo("one\ntwo\n");
  }
}
