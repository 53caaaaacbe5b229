package org.retromount.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.retromount.image.Samples.noise;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.retromount.testing.Tool;
import org.retromount.volume.Fault;
import org.retromount.volume.VolumeException;

class ImageFileTest {
  private final byte[] bytes = noise(1, Samples.TRACK);
  @TempDir Path folder;

  private Path image() throws IOException {
    return Files.write(folder.resolve("disk.img"), bytes);
  }

  static void assertRefused(ThrowingCallable call, Fault fault, String words) {
    assertThatThrownBy(call)
        .hasMessageContainingAll(words, "; ")
        .hasMessageNotContaining("\n")
        .isInstanceOfSatisfying(VolumeException.class, e -> assertThat(e.fault()).isEqualTo(fault));
  }

  @Test
  void whatIsNoImageIsRefusedInOneLine() throws IOException {
    Path empty = Files.createFile(folder.resolve("empty"));
    Path pipe = folder.resolve("pipe");
    Tool.run("mkfifo", pipe).ok();
    assertRefused(() -> ImageFile.read(folder.resolve("gone")), Fault.NOT_FOUND, "gone: no such");
    assertRefused(() -> ImageFile.write(folder), Fault.IS_DIRECTORY, "is a directory");
    assertRefused(() -> ImageFile.read(empty), Fault.INVALID, "is empty");
    assertRefused(() -> ImageFile.read(pipe), Fault.INVALID, "neither a file nor a block device");
  }

  @Test
  void aFileOverTheLimitIsRefused() throws IOException {
    Path huge = image();
    Tool.need(Tool.run("truncate", "-s", "3T", huge).exit() == 0, "room for a sparse 3 TiB file");
    assertRefused(() -> ImageFile.read(huge), Fault.TOO_LARGE, "2 TiB");
  }

  @Test
  void aReadOnlyFileIsOnlyReadEvenByRoot() throws IOException {
    Path image =
        Files.setPosixFilePermissions(image(), PosixFilePermissions.fromString("r--r--r--"));
    assertRefused(() -> ImageFile.write(image), Fault.READ_ONLY, "read-only");
    assertRefused(() -> ImageFile.create(image, 512, true), Fault.READ_ONLY, "read-only");
    assertThat(Samples.disk(image)).isEqualTo(bytes);
  }

  /** Another process, which exits with 0 if it gets the lock. */
  static final class Locker {
    private Locker() {}

    public static void main(String[] arguments) throws IOException {
      try (FileChannel file = FileChannel.open(Path.of(arguments[0]), StandardOpenOption.WRITE)) {
        System.exit(file.tryLock() == null ? 7 : 0);
      }
    }
  }

  private static int lockElsewhere(Path image) throws IOException {
    String java = System.getProperty("java.home") + "/bin/java";
    String classes = System.getProperty("java.class.path");
    return Tool.run(java, "-cp", classes, Locker.class.getName(), image).exit();
  }

  @Test
  void theLockOutlivesReadersRivalsAndRewritesInThisProcess() throws IOException {
    Path image = Files.write(folder.resolve("disk.msa"), Samples.msa(bytes));
    ImageFile earlier = ImageFile.read(image);
    try (ImageFile writer = ImageFile.write(image)) {
      earlier.close();
      assertThat(Samples.disk(image)).isEqualTo(bytes);
      assertRefused(() -> ImageFile.write(image), Fault.BUSY, "in use");
      assertThat(lockElsewhere(image)).isEqualTo(7);
      writer.device().write(0, new byte[512]);
      writer.device().sync();
      assertThat(Samples.disk(image)).startsWith(new byte[512]);
      assertThat(lockElsewhere(image)).isEqualTo(7);
    }
    assertThat(lockElsewhere(image)).isZero();
  }

  @Test
  void largeHeapAndDirectBuffersReachTheFileAtOnce() throws IOException {
    Path image = image();
    byte[] large = noise(2, 2_500_000);
    try (ImageFile file = ImageFile.write(image)) {
      file.device().write(0, large);
      assertThat(Samples.contents(file.device())).isEqualTo(large);
      file.device().write(7, ByteBuffer.allocateDirect(bytes.length).put(bytes).flip());
      System.arraycopy(bytes, 0, large, 7, bytes.length);
      assertThat(Samples.disk(image)).isEqualTo(large);
    }
  }

  @Test
  void aCreatedImageAppearsOnlyWhenKept() throws IOException {
    Path image = folder.resolve("new.img");
    ImageFile.create(image, 4096, false).close();
    assertThat(folder).isEmptyDirectory();
    try (ImageFile file = ImageFile.create(image, bytes.length, false)) {
      file.device().write(0, bytes);
      assertThat(image).doesNotExist();
      assertRefused(() -> ImageFile.create(image, 512, false), Fault.BUSY, "being written");
      file.keep();
    }
    assertThat(image).hasBinaryContent(bytes);
    assertThat(folder.toFile().list()).containsExactly("new.img");
  }

  @Test
  void anExistingFileIsReplacedOnlyByForceAndOnlyWhenKept() throws IOException {
    Path image =
        Files.setPosixFilePermissions(image(), PosixFilePermissions.fromString("rw-rw----"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), image);
    assertRefused(() -> ImageFile.create(link, 512, false), Fault.EXISTS, "--force");
    try (ImageFile file = ImageFile.create(link, 512, true)) {
      file.device().write(0, new byte[512]);
      assertRefused(() -> ImageFile.write(image), Fault.BUSY, "in use");
    }
    assertThat(image).hasBinaryContent(bytes);
    try (ImageFile file = ImageFile.create(link, 512, true)) {
      file.keep();
    }
    assertThat(link).isSymbolicLink();
    assertThat(image).hasBinaryContent(new byte[512]);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(image)))
        .isEqualTo("rw-rw----");
  }

  @Test
  void aFileThatAppearsMeanwhileIsNotOverwritten() throws IOException {
    try (ImageFile file = ImageFile.create(folder.resolve("disk.img"), 512, false)) {
      Path image = image();
      assertThatThrownBy(file::keep).isInstanceOf(IOException.class);
      assertThat(image).hasBinaryContent(bytes);
    }
  }
}
