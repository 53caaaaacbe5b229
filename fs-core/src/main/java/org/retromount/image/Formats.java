package org.retromount.image;

import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.retromount.volume.Fault;
import org.retromount.volume.Format;
import org.retromount.volume.VolumeException;

/** The drivers on the class path. */
public final class Formats {
  private static final List<Format> ALL = load();

  private Formats() {}

  private static List<Format> load() {
    List<Format> found = new ArrayList<>();
    for (Format format : ServiceLoader.load(Format.class)) {
      found.add(format);
    }
    return List.copyOf(found);
  }

  /** Returns every driver. */
  public static List<Format> all() {
    return ALL;
  }

  /** Returns every name that {@code --type} takes. */
  public static List<String> types() {
    return ALL.stream().flatMap(format -> format.types().stream()).toList();
  }

  /** Returns the driver of a type. */
  public static Format of(String type) throws VolumeException {
    for (Format format : ALL) {
      if (format.types().contains(type)) {
        return format;
      }
    }
    throw new VolumeException(
        Fault.INVALID, "unknown type '" + type + "'; use one of " + String.join(", ", types()));
  }
}
