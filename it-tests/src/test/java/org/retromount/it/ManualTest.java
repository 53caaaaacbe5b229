package org.retromount.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.retromount.testing.Tool;

/** The README does what it shows, and the manual's links lead somewhere. */
class ManualTest {
  private static final Path README = Retromount.checkout().resolve("README.md");
  private static final Pattern LINK = Pattern.compile("\\]\\((?!https?:)([^)#]+)[^)]*\\)");

  @Test
  void theCommandsOfTheReadmePrintWhatItShows(@TempDir Path folder) throws IOException {
    Mounted.needFuse();
    String shown = Files.readString(README).replaceFirst("(?s).*?```console\n(.*?)```.*", "$1");
    StringBuilder script = new StringBuilder("trap 'fusermount3 -quz disk || :' EXIT\n");
    List<String> output = new ArrayList<>();
    for (String line : shown.lines().toList()) {
      if (line.startsWith("$ ")) {
        script.append(line.substring(2)).append('\n');
      } else {
        output.add(line);
      }
    }
    ProcessBuilder shell = Tool.command("sh", "-ec", script).directory(folder.toFile());
    shell.environment().merge("PATH", Retromount.launcher().getParent() + ":", (a, b) -> b + a);
    assertThat(Tool.run(shell).ok().lines()).containsSubsequence(output);
  }

  @Test
  void everyLinkLeadsToAPage() throws IOException {
    try (Stream<Path> docs = Files.walk(README.resolveSibling("docs"))) {
      for (Path page :
          Stream.concat(Stream.of(README), docs.filter(Files::isRegularFile)).toList()) {
        for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
          assertThat(page.resolveSibling(link.group(1))).as("a link of %s", page).exists();
        }
      }
    }
  }
}
