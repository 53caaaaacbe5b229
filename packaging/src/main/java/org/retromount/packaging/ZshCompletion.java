package org.retromount.packaging;

import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** A completion function for zsh, with descriptions, which picocli's script for bash lacks. */
final class ZshCompletion {
  private static final String FRAME =
      """
      #compdef retromount

      local -a commands
      commands=(
      %s)

      if (( CURRENT == 2 )); then
        _describe command commands
        return
      fi
      shift words
      (( CURRENT-- ))
      case $words[1] in
      %sesac
      """;

  private ZshCompletion() {}

  static String of(CommandSpec program) {
    StringBuilder names = new StringBuilder();
    StringBuilder cases = new StringBuilder();
    for (CommandLine each : program.subcommands().values()) {
      CommandSpec command = each.getCommandSpec();
      String summary = command.usageMessage().description()[0];
      names.append("  ").append(quote(command.name() + ":" + summary)).append('\n');
      cases.append("  ").append(command.name()).append(")\n    _arguments -s -S");
      for (OptionSpec option : command.options()) {
        for (String name : option.hidden() ? new String[0] : option.names()) {
          cases.append(" \\\n      ").append(quote(specification(option, name)));
        }
      }
      for (PositionalParamSpec operand : command.positionalParameters()) {
        cases
            .append(" \\\n      ")
            .append(quote((operand.isMultiValue() ? "*" : "") + value(operand)));
      }
      cases.append(" ;;\n");
    }
    return FRAME.formatted(names, cases);
  }

  private static String specification(OptionSpec option, String name) {
    String help = option.description()[0].replaceAll("[\\[\\]:\\\\]", "\\\\$0");
    return (option.isMultiValue() ? "*" : "")
        + name
        + (option.arity().max() > 0 && name.startsWith("--") ? "=" : "")
        + ("[" + help + "]")
        + (option.arity().max() > 0 ? value(option) : "");
  }

  private static String value(ArgSpec argument) {
    String label = argument.paramLabel();
    String action = " ";
    if (argument.completionCandidates() != null) {
      action = "(" + String.join(" ", argument.completionCandidates()) + ")";
    } else if (label.equals("DIR")) {
      action = "_directories";
    } else if (label.matches(".*(IMAGE|FILE|SOURCE|DEST|PACKAGE).*")) {
      action = "_files";
    }
    return ":" + label + ":" + action;
  }

  private static String quote(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }
}
