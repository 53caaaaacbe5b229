package org.retromount.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.retromount.cli.Commands;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Writes the man pages and completions into the {@code share} folder that its argument names. */
final class Manuals {
  private Manuals() {}

  public static void main(String[] args) throws IOException {
    Path share = Path.of(args[0]);
    CommandLine program = Commands.all();
    write(share.resolve("man/man1/retromount.1"), ManPage.of(program.getCommandSpec()));
    for (CommandLine command : program.getSubcommands().values()) {
      write(
          share.resolve("man/man1/retromount-" + command.getCommandName() + ".1"),
          ManPage.of(command.getCommandSpec()));
    }
    write(
        share.resolve("bash-completion/completions/retromount"),
        AutoComplete.bash("retromount", program));
    write(
        share.resolve("zsh/site-functions/_retromount"),
        ZshCompletion.of(program.getCommandSpec()));
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }
}
