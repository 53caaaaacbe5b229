package org.retromount.volume;

import java.util.function.Predicate;

/** Turns names as they are stored into names that a host can list, the same way for each format. */
public final class ListedNames {
  /** Up to this many twins are numbered in order. */
  private static final int FEW_TWINS = 64;

  private ListedNames() {}

  /**
   * Returns {@code stored} with each slash and control character as {@code %XX}. So are the dots of
   * {@code .} and {@code ..}, and an empty name becomes {@code %00}.
   */
  public static String escape(String stored) {
    if (stored.isEmpty()) {
      return "%00";
    }
    boolean dots = stored.equals(".") || stored.equals("..");
    StringBuilder listed = null;
    for (int i = 0; i < stored.length(); i++) {
      char c = stored.charAt(i);
      if (dots || c == '/' || Printable.isControl(c) || isLoneSurrogate(stored, i)) {
        listed = listed == null ? new StringBuilder().append(stored, 0, i) : listed;
        listed.append(String.format("%%%02X", (int) c));
      } else if (listed != null) {
        listed.append(c);
      }
    }
    return listed == null ? stored : listed.toString();
  }

  /** Returns {@code name}, or if that is taken, the first free one of {@code name~2}, and so on. */
  public static String unique(String name, Predicate<String> taken) {
    if (!taken.test(name)) {
      return name;
    }
    // Doubling and then halving keeps a directory full of one name from costing its square.
    int used = 1;
    int free = 2;
    while (taken.test(name + "~" + free)) {
      used = free;
      free *= 2;
    }
    while (free - used > 1) {
      int middle = (used + free) >>> 1;
      if (taken.test(name + "~" + middle)) {
        used = middle;
      } else {
        free = middle;
      }
    }
    return name + "~" + free;
  }

  /**
   * Returns a {@linkplain #unique(String, Predicate) unique} name for the entry in a slot. In a
   * ruined directory, with thousands of one name, the slot gives the number without a search.
   */
  public static String unique(String name, int slot, Predicate<String> taken) {
    if (slot > FEW_TWINS && taken.test(name + "~" + FEW_TWINS)) {
      String bySlot = name + "~" + (slot + 1);
      if (!taken.test(bySlot)) {
        return bySlot;
      }
    }
    return unique(name, taken);
  }

  private static boolean isLoneSurrogate(String text, int index) {
    char c = text.charAt(index);
    if (Character.isHighSurrogate(c)) {
      return index + 1 == text.length() || !Character.isLowSurrogate(text.charAt(index + 1));
    }
    return Character.isLowSurrogate(c)
        && (index == 0 || !Character.isHighSurrogate(text.charAt(index - 1)));
  }
}
