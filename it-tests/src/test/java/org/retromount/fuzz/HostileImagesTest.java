package org.retromount.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.block.BlockDevice;
import org.retromount.block.MemoryDevice;
import org.retromount.cli.InProcess;
import org.retromount.image.Disk;
import org.retromount.image.Formats;
import org.retromount.image.Partition;
import org.retromount.volume.NewVolume;
import org.retromount.volume.Node;
import org.retromount.volume.Permissions;
import org.retromount.volume.Progress;
import org.retromount.volume.Volume;
import org.retromount.volume.VolumeException;

/** Damage of the kinds that a fuzzer meets only by luck, or has met, made on purpose. */
class HostileImagesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"elfos", "fat12", "prodos", "dos33"})
  void getSavesAFileOfAnyNameInsideItsTarget(String type) throws IOException {
    byte[] sound = Volumes.bytes(Volumes.of(type, type.equals("fat12") ? 360 : 140));
    int at = find(sound, stored(type, "SPLIT"));
    int number = 0;
    for (String name : List.of("..", ".", "../..", "../UP", "/TMP", "A/B", "\033[2J", "A\nB")) {
      byte[] disk = sound.clone();
      String padding = type.equals("elfos") ? "\0" : " ";
      byte[] field = stored(type, name + padding.repeat(5 - name.length()));
      System.arraycopy(field, 0, disk, at, field.length);
      if (type.equals("prodos")) {
        disk[at - 1] = (byte) ((disk[at - 1] & 0xF0) | name.length());
      }
      Path outer = folder.resolve("case" + number++);
      Path target = Files.createDirectories(outer.resolve("a/b/target"));
      InProcess get = InProcess.run("get", Files.write(folder.resolve("disk"), disk), "/", target);
      assertThat(get.err()).isEmpty();
      try (Stream<Path> all = Files.walk(outer)) {
        List<Path> files = all.filter(Files::isRegularFile).toList();
        assertThat(files).allMatch(file -> file.startsWith(target));
        assertThat(files.toString()).doesNotContain("\033", "\n");
        // To FAT these two are a directory's links to itself and its parent, and no files.
        boolean link = type.equals("fat12") && (name.equals(".") || name.equals(".."));
        assertThat(files)
            .as(name)
            .filteredOn(file -> file.toFile().length() >= 9008 && file.toFile().length() < 10_000)
            .hasSize(link ? 0 : 1);
      }
    }
  }

  /** Each row says where an entry has its first unit, counted from its name. */
  @ParameterizedTest
  @CsvSource({"elfos, -12, 4", "fat12, 26, 2", "prodos, 16, 2"})
  void aDirectoryLoopIsWalkedOnceAndMended(String type, int pointer, int width) throws IOException {
    byte[] disk = Volumes.bytes(Volumes.of(type, 360));
    int outer = find(disk, stored(type, "DIR"));
    System.arraycopy(
        disk, outer + pointer, disk, find(disk, stored(type, "DEEP")) + pointer, width);
    Path image = Files.write(folder.resolve("disk"), disk);
    InProcess.run("get", image, "/", folder.resolve("copy"));
    assertThat(folder.resolve("copy/DIR/SUB/TWO")).hasSize(4096);
    assertThat(folder.resolve("copy/DIR/SUB/DEEP")).isEmptyDirectory();
    assertThat(InProcess.run("check", "--json", image).out()).contains("directory-loop");
    assertThat(InProcess.run("check", "--repair", image).out()).contains("now clean");
  }

  @Test
  void anElfosCardThatEndsInsideAFileIsReadOnly() throws IOException {
    byte[] disk = Volumes.bytes(Volumes.of("elfos", 256));
    byte[] cut = Arrays.copyOf(disk, find(disk, Seed.filled(4096, '2')) + 100);
    try (Volume card = first(MemoryDevice.wrap(cut)).open(Volumes.OPTIONS);
        Volume file = first(MemoryDevice.growing(cut)).open(Volumes.OPTIONS)) {
      assertThat(card.readOnlyReason().orElseThrow()).contains("past the end of the disk");
      assertThat(file.readOnlyReason()).isEmpty();
    }
  }

  @Test
  void anElfosCardThatEndsInsideADirectoryIsNotRepairedInPlace() throws IOException {
    byte[] disk = Volumes.bytes(Volumes.of("elfos", 256));
    int name = find(disk, stored("elfos", "SPLIT"));
    disk[name] = '/';
    byte[] cut = Arrays.copyOf(disk, name + 2);
    Partition card = first(MemoryDevice.wrap(cut));
    assertThat(card.driver().repair(card.device(), Volumes.OPTIONS, Progress.NONE))
        .singleElement()
        .asString()
        .endsWith("copy the disk to a file and repair that");
    assertThat(cut).isEqualTo(Arrays.copyOf(disk, cut.length));
  }

  @Test
  void lumpsFreedPastTheEndOfAnElfosCardAreNotUsedAgain() throws IOException {
    byte[] disk = new byte[256 << 10];
    Formats.of("elfos").format(MemoryDevice.wrap(disk), NewVolume.of("elfos"));
    // The root is lump 3. Lump 4 is lost with data in it, and so is lump 9, which the card lacks.
    ByteBuffer card = ByteBuffer.wrap(Arrays.copyOf(disk, 5 * 4096));
    card.putChar(17 * 512 + 2 * 4, (char) 0xFEFE).putChar(17 * 512 + 2 * 9, (char) 0xFEFE);
    Partition partition = first(MemoryDevice.wrap(card.put(4 * 4096, (byte) 1).array()));
    assertThat(partition.driver().repair(partition.device(), Volumes.OPTIONS, Progress.NONE))
        .containsExactly("freed 1 lump of zeros from lump 9", "saved a lost chain as /lump4");
  }

  @ParameterizedTest
  @ValueSource(strings = {"po", "do"})
  void aDosDiskWhoseVtocLostItsCatalogIsMendedInItsOwnOrder(String extension) throws IOException {
    Path image = folder.resolve("disk." + extension);
    Path file = Files.write(folder.resolve("FILE"), Seed.filled(3000, 'f'));
    InProcess.run("mkfs", "--type", "dos33", image);
    InProcess.run("put", image, file, "/");
    byte[] sound = Files.readAllBytes(image);
    byte[] damaged = sound.clone();
    // Sector 0 of track 30 is empty, and lies in the same place in both orders.
    ByteBuffer.wrap(damaged).put(17 * 4096 + 1, new byte[] {30, 0});
    Files.write(image, damaged);
    assertThat(InProcess.run("check", "--repair", image).out()).contains("now clean");
    assertThat(image).hasBinaryContent(sound);
  }

  @Test
  void aDosDiskWithNoCatalogAtAllIsLeftAlone() throws IOException {
    Path image = folder.resolve("disk.do");
    InProcess.run("mkfs", "--type", "dos33", image);
    byte[] disk = Files.readAllBytes(image);
    disk[17 * 4096 + 2] = 0;
    Files.write(image, disk);
    assertThat(InProcess.run("check", "--repair", image).err()).contains("leads to no catalog");
    assertThat(image).hasBinaryContent(disk);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dos33", "prodos"})
  void anAppleImageThatEndsInsideABlockAndCannotGrowIsReadOnly(String type) throws IOException {
    byte[] disk = Volumes.bytes(Volumes.of(type, 140));
    byte[] cut = Arrays.copyOf(disk, disk.length - 9);
    try (Volume volume = first(MemoryDevice.wrap(cut)).open(Volumes.OPTIONS)) {
      assertThat(volume.readOnlyReason().orElseThrow()).contains("ends inside a block");
    }
  }

  @Test
  void repairSaysWhyAnOverlappingPartitionCannotBeWritten() throws IOException {
    byte[] floppy = Volumes.bytes(Volumes.of("fat12", 360));
    floppy[512 + 200] = 1;
    BlockDevice disk = Tables.mbr(floppy, floppy);
    disk.write(0x1BE + 12, Crowds.little(4).putInt(800).array());
    Partition partition = first(disk);
    assertThatThrownBy(
            () -> partition.driver().repair(partition.device(), Volumes.OPTIONS, Progress.NONE))
        .isInstanceOf(VolumeException.class)
        .hasMessageContaining("overlaps another");
  }

  @Test
  void pathsOfThousandsOfCharactersAreNotAllHeldAtOnce() throws IOException {
    BlockDevice disk = Volumes.of("fat16", 4200);
    try (Volume volume = first(disk).open(Volumes.OPTIONS)) {
      Node directory = volume.root();
      for (int level = 0; level < 127; level++) {
        directory = volume.createDirectory(directory, "d".repeat(255));
      }
      for (int i = 0; i < 1100; i++) {
        volume.truncate(volume.createFile(directory, "FILE" + i, Permissions.PLAIN), 1);
      }
    }
    try (Volume volume = first(disk).open(Volumes.OPTIONS)) {
      assertThatThrownBy(volume::usage).hasMessageContaining("too long in all to be mapped");
    }
    String text = new String(Volumes.bytes(disk), ISO_8859_1);
    BlockDevice damaged = MemoryDevice.wrap(text.replace("FILE", "FIL?").getBytes(ISO_8859_1));
    assertThat(first(damaged).driver().check(damaged, Volumes.OPTIONS, Progress.NONE).size())
        .isBetween(100, 200);
  }

  private static Partition first(BlockDevice disk) throws IOException {
    return Disk.scan(disk, Volumes.OPTIONS).select(OptionalInt.of(1));
  }

  /** DOS 3.3 stores text with the high bit set. */
  private static byte[] stored(String type, String name) {
    byte[] bytes = name.getBytes(ISO_8859_1);
    for (int i = 0; type.equals("dos33") && i < bytes.length; i++) {
      bytes[i] |= (byte) 0x80;
    }
    return bytes;
  }

  private static int find(byte[] disk, byte[] part) {
    int at = new String(disk, ISO_8859_1).indexOf(new String(part, ISO_8859_1));
    assertThat(at).isPositive();
    return at;
  }
}
