package org.retromount.image;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.retromount.volume.Fault;
import org.retromount.volume.VolumeException;

/** A locked file beside an image that takes the image's name when complete, or else vanishes. */
final class Draft implements Closeable {
  private final Path target;
  private final Path path;
  private final Descriptor descriptor;
  private final FileDevice device;
  private final boolean attributesKept;
  private boolean published;

  private Draft(Path target, Path path, Descriptor descriptor, boolean attributesKept)
      throws IOException {
    this.attributesKept = attributesKept;
    this.target = target;
    this.path = path;
    this.descriptor = descriptor;
    this.device = new FileDevice(descriptor.channel(), false, true);
  }

  /** Starts a new version of an image, with its user attributes. */
  static Draft replacing(HostFile image) throws IOException {
    return of(image.path(), image.path(), image.attributes());
  }

  /** Starts an empty file, no more open to others than {@code image}, over any left by a kill. */
  static Draft of(Path target, Path image) throws IOException {
    return of(target, image, UserAttributes.NONE);
  }

  private static Draft of(Path target, Path image, UserAttributes attributes) throws IOException {
    Path path = Sidecars.draft(target);
    if (Files.exists(path)) {
      Descriptor abandoned = lock(path, target);
      try (abandoned) {
        Files.delete(path);
      }
    }
    if (Files.exists(image)) {
      Set<PosixFilePermission> mode = Files.getPosixFilePermissions(image);
      mode.add(PosixFilePermission.OWNER_READ);
      mode.add(PosixFilePermission.OWNER_WRITE);
      Files.createFile(path, PosixFilePermissions.asFileAttribute(mode));
    } else {
      Files.createFile(path);
    }
    boolean attributesKept = attributes.copyTo(path);
    return new Draft(target, path, lock(path, target), attributesKept);
  }

  private static Descriptor lock(Path path, Path target) throws IOException {
    Descriptor descriptor = Descriptor.writer(path);
    if (descriptor == null) {
      throw new VolumeException(Fault.BUSY, target + " is being written; let that writer finish");
    }
    return descriptor;
  }

  FileDevice device() {
    return device;
  }

  boolean published() {
    return published;
  }

  /** Takes on the target's mode, group and owner, and returns whether nothing was lost. */
  boolean inherit() throws IOException {
    PosixFileAttributes old = Files.readAttributes(target, PosixFileAttributes.class);
    PosixFileAttributeView view = Files.getFileAttributeView(path, PosixFileAttributeView.class);
    try {
      view.setPermissions(old.permissions());
      view.setGroup(old.group());
      view.setOwner(old.owner());
      return attributesKept;
    } catch (FileSystemException notOursToGive) {
      return false;
    }
  }

  /** Syncs and renames the file. The caller takes over its lock, and syncs the folder. */
  Descriptor publish(boolean replace) throws IOException {
    device.sync();
    if (replace) {
      Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
    } else {
      Files.move(path, target);
    }
    published = true;
    return descriptor;
  }

  @Override
  public void close() throws IOException {
    if (!published) {
      published = true;
      try (descriptor) {
        Files.deleteIfExists(path);
      }
    }
  }
}
