package org.retromount.volume;

/**
 * What {@code mkfs} asks of a driver.
 *
 * @param type one of {@link Format#types()}
 * @param label empty for the format's default
 * @param extension the image's, in lower case without the dot; other programs go by it for the
 *     order of an Apple II disk's sectors
 */
public record NewVolume(String type, String label, String extension, Options options) {
  /** Returns a request for a {@code type} with every default. */
  public static NewVolume of(String type) {
    return new NewVolume(type, "", "", Options.defaults());
  }
}
