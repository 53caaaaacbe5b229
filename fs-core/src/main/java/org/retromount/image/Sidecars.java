package org.retromount.image;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.retromount.volume.Fault;
import org.retromount.volume.VolumeException;

/** Names the files that accompany an image. Every path given here has its links resolved. */
final class Sidecars {
  static final String JOURNAL = ".retromount-journal";

  private static final String EDITS = ".retromount-edits";
  private static final String DRAFT = ".retromount-new";

  private Sidecars() {}

  static Path edits(Path image) {
    return folder(image).resolve(image.getFileName() + EDITS);
  }

  static Path journal(Path image) {
    return folder(image).resolve(image.getFileName() + JOURNAL);
  }

  static Path draft(Path image) {
    return image.resolveSibling(image.getFileName() + DRAFT);
  }

  /** Returns the image's own folder, but not for a device: /dev does not outlive a power cut. */
  static Path folder(Path image) {
    if (Files.isRegularFile(image) || !Files.exists(image)) {
      return parent(image);
    }
    String state = System.getenv("XDG_STATE_HOME");
    if (state != null && state.startsWith("/")) {
      return Path.of(state, "retromount");
    }
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    return Path.of(home, ".local", "state", "retromount");
  }

  static Path parent(Path file) {
    Path parent = file.toAbsolutePath().getParent();
    return parent == null ? file : parent;
  }

  /** Makes the creation, renaming or removal of {@code file} outlive a power cut. */
  static void syncFolder(Path file) throws IOException {
    try (FileChannel folder = FileChannel.open(parent(file))) {
      folder.force(true);
    }
  }

  /** Creates a folder and those above it, to outlive a power cut. */
  static void createFolder(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      createFolder(parent(folder));
      Files.createDirectories(folder);
      syncFolder(folder);
    }
  }

  /** Removes a file for good, if it is there. */
  static void remove(Path file) throws IOException {
    if (Files.exists(file)) {
      Files.delete(file);
      syncFolder(file);
    }
  }

  /** Fails if the image has kept edits, which any other write would make useless. */
  static void checkNoEdits(Path name, Path image) throws VolumeException {
    if (Files.exists(edits(image))) {
      throw new VolumeException(
          Fault.BUSY,
          name
              + " has kept edits; go on with 'retromount mount --guard "
              + name
              + " DIR', apply them with 'retromount commit "
              + name
              + "', or drop them with 'retromount discard "
              + name
              + "'");
    }
  }
}
