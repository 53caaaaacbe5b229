package org.retromount.tree;

import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Knows the names under which common tools write a file before they rename or delete it. */
final class TemporaryNames {
  private static final Pattern KNOWN =
      Pattern.compile(
          String.join(
              "|",
              "\\..+[.-][A-Za-z0-9]{6}", // rsync, GNOME's .goutputstream-XXXXXX
              "\\..+\\.(sw[a-px]|swpx|kate-swp)", // vim, nano, Kate
              "(sed|XX|tmp|Cu|\\.tmp)[A-Za-z0-9_]{6,8}", // sed, perl, Python, coreutils, Rust
              ".+\\.(?i:tmp|temp|part|partial|filepart|crdownload|kate-swp|new|save)",
              ".+\\.tmp[.-]?[A-Za-z0-9.]+",
              ".+~", // backups of vim, Emacs and cp -b
              "#.+#|\\.#.+", // Emacs
              "\\.~.+|~\\$.+", // LibreOffice, rsync's .~tmp~, Microsoft Office
              ".+___jb_(tmp|old)___", // JetBrains
              "\\.giosave.+",
              "[0-9]{4,5}")); // vim tries 4913 and up to see whether it may create a file

  /** What mkstemp makes of a final name, as Qt and patch use it. */
  private static final Pattern BESIDE_ORIGINAL = Pattern.compile("(.+)\\.o?[A-Za-z0-9]{6}");

  private static final Pattern BACKUP = Pattern.compile("(.+)(~|___jb_old___)");

  private TemporaryNames() {}

  /**
   * Returns whether a tool would use {@code name} for a moment.
   *
   * @param exists tells whether the same directory has an entry of a name
   */
  static boolean matches(String name, Predicate<String> exists) {
    Matcher beside = BESIDE_ORIGINAL.matcher(name);
    return KNOWN.matcher(name).matches() || (beside.matches() && exists.test(beside.group(1)));
  }

  /** Returns the name that {@code name} is an editor's backup of, or else {@code name}. */
  static String originalOf(String name) {
    Matcher backup = BACKUP.matcher(name);
    return backup.matches() ? backup.group(1) : name;
  }
}
