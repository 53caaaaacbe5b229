package org.retromount.image;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.store.ImageChangedException;
import org.retromount.testing.Tool;

/** In a run of writes the host's word takes the place of looks, which must hide no other writer. */
class LongRunOfWritesTest {
  private static final byte[] OURS = new byte[512];
  private static final byte[] THEIRS = {1, 2, 3};
  private static final int UNTOUCHED = 50_000;

  @TempDir Path folder;
  private Path image;

  @BeforeEach
  void makeImage() throws IOException {
    image = Files.write(folder.resolve("disk"), new byte[65_536]);
  }

  private static void run(ImageFile file) throws IOException {
    for (int i = 0; i < 2000; i++) {
      file.device().write(i % 4 * 512L, OURS);
    }
  }

  private static void assertNextWriteIsRefused(ImageFile file) {
    assertThatThrownBy(() -> file.device().write(9216, THEIRS))
        .isInstanceOf(ImageChangedException.class);
  }

  @Test
  void aWriteAfterTheRunIsNoticedAndTheRunItselfIsNot() throws Exception {
    try (ImageFile file = ImageFile.write(image)) {
      run(file);
      Thread.sleep(30);
      file.verify();
      run(file);
      Thread.sleep(30);
      Samples.poke(image, UNTOUCHED, THEIRS);
      assertNextWriteIsRefused(file);
    }
  }

  @Test
  void aWriteWithinTheRunIsNoticedBeforeOurNextOneToAnySector() throws IOException {
    try (ImageFile file = ImageFile.write(image)) {
      run(file);
      Samples.poke(image, UNTOUCHED, THEIRS);
      assertNextWriteIsRefused(file);
    }
    assertThat(image).hasBinaryContent(ByteBuffer.allocate(65_536).put(UNTOUCHED, THEIRS).array());
  }

  @Test
  void aWriteWithinTheRunIsNeverOverwritten() throws IOException {
    try (ImageFile file = ImageFile.write(image)) {
      run(file);
      Samples.poke(image, 0, THEIRS);
      assertThatThrownBy(() -> run(file)).isInstanceOf(ImageChangedException.class);
    }
    assertThat(Files.readAllBytes(image)).startsWith(THEIRS);
  }

  @Test
  void aWriteThatSetsTheDateBackIsNoticed() throws Exception {
    try (ImageFile file = ImageFile.write(image)) {
      run(file);
      Thread.sleep(30);
      file.verify();
      FileTime date = Files.getLastModifiedTime(image);
      Samples.poke(image, 0, THEIRS);
      Files.setLastModifiedTime(image, date);
      assertNextWriteIsRefused(file);
    }
  }

  @Test
  void aProgramThatHadTheFileOpenAllAlongIsNoticed() throws Exception {
    try (FileChannel theirs = FileChannel.open(image, WRITE);
        ImageFile file = ImageFile.write(image)) {
      run(file);
      Thread.sleep(30);
      theirs.write(ByteBuffer.wrap(THEIRS), UNTOUCHED);
      assertNextWriteIsRefused(file);
    }
  }

  @Test
  void aMappingThatOutlivesItsDescriptorIsNeverOverwritten() throws IOException {
    MappedByteBuffer theirs;
    try (FileChannel channel = FileChannel.open(image, READ, WRITE)) {
      theirs = channel.map(FileChannel.MapMode.READ_WRITE, 0, 512);
    }
    try (ImageFile file = ImageFile.write(image)) {
      run(file);
      theirs.put(0, THEIRS);
      assertThatThrownBy(() -> run(file)).isInstanceOf(ImageChangedException.class);
    }
    assertThat(theirs.get(0)).isEqualTo(THEIRS[0]);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "unlink $f",
        "rename $f, \"$f.old\"",
        "open N, '>', \"$f.new\"; rename \"$f.new\", $f",
        "truncate $f, 512"
      })
  void soIsAChangeThatDoesNotOpenTheFile(String perl) throws IOException {
    try (ImageFile file = ImageFile.write(image)) {
      run(file);
      Tool.run("perl", "-e", "$f = shift; " + perl, image).ok();
      assertNextWriteIsRefused(file);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rename $d, \"$d.old\"",
        "rename $d, \"$d.old\"; mkdir $d; open N, '>', $f; truncate N, 65536",
        "rename $d, \"$d.old\"; mkdir $d; open N, '>', $f; truncate N, 65536; utime 9, 9, $f",
        "truncate $f, 0; truncate $f, 65536"
      })
  void aLookStraightAfterTheRunFindsWhatTheHostDoesNotTell(String perl) throws Exception {
    Path inner = Files.createDirectory(folder.resolve("inner"));
    image = Files.move(image, inner.resolve("disk"));
    try (ImageFile file = ImageFile.write(image)) {
      run(file);
      file.verify();
      Thread.sleep(30);
      Tool.run("perl", "-e", "($d, $f) = @ARGV; " + perl, inner, image).ok();
      assertThatThrownBy(file::verify).isInstanceOf(ImageChangedException.class);
    }
  }

  @Test
  void aTwinInAnotherFolderOfTheSameNameIsFoundWithinHalfASecond() throws Exception {
    Path inner = Files.createDirectory(folder.resolve("inner"));
    image = Files.move(image, inner.resolve("disk"));
    try (ImageFile file = ImageFile.write(image)) {
      run(file);
      Path old = Files.move(inner, folder.resolve("old")).resolve("disk");
      Files.createDirectory(inner);
      Files.write(image, new byte[65_536]);
      Files.setLastModifiedTime(image, Files.getLastModifiedTime(old));
      Thread.sleep(500);
      assertThatThrownBy(file::verify).isInstanceOf(ImageChangedException.class);
    }
  }

  @Test
  void readersAndWritersThatWriteNothingAreNoChange() throws IOException {
    try (ImageFile file = ImageFile.write(image)) {
      for (int i = 0; i < 5; i++) {
        run(file);
        file.device().write(UNTOUCHED + i * THEIRS.length, THEIRS);
        Tool.run("cp", image, folder.resolve("copy")).ok();
        FileChannel.open(image, WRITE).close();
        file.verify();
      }
    }
    assertThat(image).hasSameBinaryContentAs(folder.resolve("copy"));
  }
}
