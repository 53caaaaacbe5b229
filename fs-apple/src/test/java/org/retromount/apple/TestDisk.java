package org.retromount.apple;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.retromount.block.MemoryDevice;
import org.retromount.tree.FileTree;
import org.retromount.tree.OpenFile;
import org.retromount.volume.Fault;
import org.retromount.volume.Finding;
import org.retromount.volume.Format;
import org.retromount.volume.NewVolume;
import org.retromount.volume.Options;
import org.retromount.volume.Permissions;
import org.retromount.volume.Progress;
import org.retromount.volume.VolumeException;

/** An image in memory, with short ways to edit it, damage it and look at it. */
final class TestDisk {
  static final Options TYPED = Options.defaults().with("typed-names", "");
  static final Options RAW = TYPED.with("raw", "");

  final Format format;
  final byte[] bytes;
  final MemoryDevice image;

  TestDisk(Format format, byte[] bytes) {
    this.format = format;
    this.bytes = bytes;
    this.image = MemoryDevice.wrap(bytes);
  }

  static TestDisk blank(String type, int kilobytes, String extension) throws IOException {
    Format format = type.equals("prodos") ? new ProdosFormat() : new Dos33Format();
    TestDisk disk = new TestDisk(format, new byte[kilobytes * 1024]);
    format.format(disk.image, new NewVolume(type, "", extension, Options.defaults()));
    return disk;
  }

  /** Returns a floppy in the order that is natural for its format. */
  static TestDisk blank(String type) throws IOException {
    return blank(type, 140, type.equals("prodos") ? "po" : "do");
  }

  FileTree open() throws IOException {
    return open(Options.defaults());
  }

  FileTree open(Options options) throws IOException {
    return new FileTree(format.open(format.arrange(image), options));
  }

  /** Returns the typed names in the root, in disk order. */
  List<String> typedNames() throws IOException {
    return names(open(TYPED), "/");
  }

  static List<String> names(FileTree tree, String path) throws IOException {
    return tree.list(path).stream().map(FileTree.Entry::name).toList();
  }

  List<Finding> check() throws IOException {
    return format.check(format.arrange(image), Options.defaults(), Progress.NONE);
  }

  List<String> kinds() throws IOException {
    return check().stream().map(Finding::kind).distinct().toList();
  }

  /** Repairs, and asserts that no damage is left. */
  List<String> repair() throws IOException {
    List<String> done = format.repair(format.arrange(image), Options.defaults(), Progress.NONE);
    assertThat(check()).noneMatch(Finding::isDamage);
    return done;
  }

  void poke(int offset, int... values) {
    for (int i = 0; i < values.length; i++) {
      bytes[offset + i] = (byte) values[i];
    }
  }

  int word(int offset) {
    return (bytes[offset] & 0xFF) | (bytes[offset + 1] & 0xFF) << 8;
  }

  /** Returns the offset of an entry in the first block of a ProDOS root; the header is 0. */
  static int prodosEntry(int slot) {
    return 1024 + 4 + 39 * slot;
  }

  /** Returns the offset of the key block of such an entry. */
  int keyOffset(int slot) {
    return 512 * word(prodosEntry(slot) + 0x11);
  }

  static int sector(int track, int sector) {
    return (track * 16 + sector) * 256;
  }

  /** Returns the offset of one of the first seven entries of a catalog. */
  static int catalogEntry(int slot) {
    return sector(17, 15) + 11 + 35 * slot;
  }

  /** Returns the offset of the sector that the pair at {@code offset} names. */
  int follow(int offset) {
    return sector(bytes[offset], bytes[offset + 1]);
  }

  static Fault faultOf(ThrowingCallable call) {
    VolumeException refusal = catchThrowableOfType(VolumeException.class, call);
    assertThat(refusal).as("a refusal").isNotNull();
    return refusal.fault();
  }

  static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }

  /** Writes a file as cp does: emptied first, and then in pieces. */
  static void copy(FileTree tree, String path, byte[] bytes) throws IOException {
    boolean exists = tree.find(path).isPresent();
    try (OpenFile file = exists ? tree.open(path) : tree.create(path, Permissions.PLAIN)) {
      tree.truncate(file.node(), 0);
      for (int at = 0; at < bytes.length; at += 32_768) {
        file.write(at, ByteBuffer.wrap(bytes, at, Math.min(32_768, bytes.length - at)));
      }
    }
  }

  /** Copies a directory's content as cp -r does. */
  static void copyAll(FileTree from, FileTree to, String directory) throws IOException {
    for (FileTree.Entry entry : from.list(directory)) {
      String path = directory + "/" + entry.name();
      if (!entry.node().isDirectory()) {
        copy(to, path, from.readAll(path));
      } else {
        if (to.find(path).isEmpty()) {
          to.createDirectory(path);
        }
        copyAll(from, to, path);
      }
    }
  }
}
