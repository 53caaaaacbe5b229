package org.retromount.packaging;

import static java.util.stream.Collectors.joining;

import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** A command's help as roff. picocli's own generator would need Ruby to get there. */
final class ManPage {
  private final StringBuilder page = new StringBuilder();
  private final CommandSpec command;

  private ManPage(CommandSpec command) {
    this.command = command;
  }

  static String of(CommandSpec command) {
    ManPage page = new ManPage(command);
    page.addHead();
    page.addArguments();
    page.addTail();
    return page.page.toString();
  }

  private void addHead() {
    String name = command.qualifiedName("-");
    String[] description = command.usageMessage().description();
    String version = String.join(" ", command.root().version());
    request(".TH \"" + escape(name) + "\" 1 \"\" \"retromount " + version + "\" \"User Commands\"");
    request(".nh");
    request(".ad l");
    section("NAME");
    text(name + " - " + description[0]);
    section("SYNOPSIS");
    Help help = new Help(command, Help.defaultColorScheme(Help.Ansi.OFF));
    text(help.synopsis(0).replaceAll("\\s+", " "));
    section("DESCRIPTION");
    for (String paragraph : description) {
      request(".PP");
      text(paragraph);
    }
  }

  private void addArguments() {
    if (!command.subcommands().isEmpty()) {
      section("COMMANDS");
      for (CommandLine each : command.subcommands().values()) {
        item(each.getCommandName(), each.getCommandSpec().usageMessage().description()[0]);
      }
    }
    for (PositionalParamSpec operand : command.positionalParameters()) {
      item(operand.paramLabel(), operand.description());
    }
    section("OPTIONS");
    for (OptionSpec option : command.options()) {
      if (!option.hidden()) {
        String value = option.arity().max() > 0 ? " " + option.paramLabel() : "";
        item(String.join(", ", option.names()) + value, option.description());
      }
    }
  }

  private void addTail() {
    CommandSpec program = command.root();
    section("EXIT STATUS");
    program.usageMessage().exitCodeList().forEach(this::item);
    section("EXAMPLES");
    request(".nf");
    for (String example : command.usageMessage().footer()) {
      text(example);
    }
    request(".fi");
    List<String> others = List.of("retromount(1)");
    if (command.parent() == null) {
      section("ENVIRONMENT");
      item("JAVA_HOME", "The Java to use; otherwise the one on PATH.");
      item("RETROMOUNT_JAVA_OPTS", "More flags for the JVM, such as -Xmx2g.");
      others =
          program.subcommands().keySet().stream()
              .map(name -> "retromount-" + name + "(1)")
              .toList();
    }
    section("SEE ALSO");
    text(others.stream().collect(joining(", ", "", ", mount.retromount(8)")));
  }

  private void section(String title) {
    request(".SH " + title);
  }

  private void item(String term, String... description) {
    request(".TP");
    request("\\fB" + escape(term) + "\\fR");
    text(String.join(" ", description));
  }

  private void text(String line) {
    // The empty character keeps a leading dot from being read as a request.
    request("\\&" + escape(line.replace("%n", " ").strip()));
  }

  private void request(String line) {
    page.append(line).append('\n');
  }

  /** Keeps examples fit to paste into a shell. */
  private static String escape(String text) {
    return text.replace("\\", "\\e")
        .replace("-", "\\-")
        .replace("'", "\\(aq")
        .replace("~", "\\(ti");
  }
}
