package org.retromount.volume;

import java.util.List;
import java.util.Optional;

/**
 * What {@code info} says of a volume.
 *
 * @param type one of {@link Format#types()}
 * @param summary the variant in a few words, such as "Elf/OS type 1, version 5 directories"
 * @param label empty if there is none
 * @param fields those of the boot or system sector, in disk order
 * @param bootDependsOn the paths, or else the areas, that the boot code is known to load
 */
public record Description(
    String type, String summary, String label, List<Field> fields, List<String> bootDependsOn) {
  /**
   * One field.
   *
   * @param key its JSON name, in camel case
   * @param title its name for people
   * @param value a {@link String}, {@link Number} or {@link Boolean}
   */
  public record Field(String key, String title, Object value) {}

  /** Copies the lists. */
  public Description {
    fields = List.copyOf(fields);
    bootDependsOn = List.copyOf(bootDependsOn);
  }

  /** Returns the value of the field with this JSON name. */
  public Optional<Object> field(String key) {
    return fields.stream().filter(field -> field.key().equals(key)).map(Field::value).findFirst();
  }
}
