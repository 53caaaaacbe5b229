package org.retromount.volume;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A bit of an entry's flags as an extended attribute. It is listed, with the value {@code 1}, only
 * while it is set; {@code 0} or removing it clears it.
 *
 * @param name such as {@code user.hidden}
 */
public record FlagAttribute(String name, int mask) {
  /** Returns a map, which the caller may add to, of those of {@code known} set in {@code flags}. */
  public static Map<String, byte[]> list(List<FlagAttribute> known, int flags) {
    Map<String, byte[]> attributes = new TreeMap<>();
    for (FlagAttribute flag : known) {
      if ((flags & flag.mask) != 0) {
        attributes.put(flag.name, new byte[] {'1'});
      }
    }
    return attributes;
  }

  /** Returns {@code flags} after {@link Volume#setAttribute} of one of {@code known}. */
  public static int apply(
      List<FlagAttribute> known, int flags, String name, byte @Nullable [] value)
      throws VolumeException {
    for (FlagAttribute flag : known) {
      if (flag.name.equals(name)) {
        return isOn(name, value) ? flags | flag.mask : flags & ~flag.mask;
      }
    }
    List<String> names = known.stream().map(FlagAttribute::name).toList();
    throw new VolumeException(
        Fault.UNSUPPORTED, name + " cannot be stored here; use " + String.join(", ", names));
  }

  private static boolean isOn(String name, byte @Nullable [] value) throws VolumeException {
    String text = value == null ? "0" : new String(value, StandardCharsets.UTF_8).strip();
    return switch (text) {
      case "1", "true", "" -> true;
      case "0", "false" -> false;
      default -> throw new VolumeException(Fault.INVALID, name + " takes 1 or 0");
    };
  }
}
