package org.retromount.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.block.BlockDevice;
import org.retromount.it.Retromount;
import org.retromount.testing.Tool;
import org.retromount.volume.Limits;

/** The built program, in a heap of 256 MB, just within and just past each of docs/limits.md. */
class LimitsTest {
  private static final int MIB = 1 << 20;

  private Path image;

  @BeforeEach
  void nameImage(@TempDir Path folder) {
    image = folder.resolve("disk.img");
  }

  private Tool.Result run(String... words) throws IOException {
    ProcessBuilder command = Retromount.command((Object[]) words);
    command.command().add(image.toString());
    command.environment().put("RETROMOUNT_JAVA_OPTS", "-Xmx256m");
    return Tool.run(command);
  }

  private long listedLines() throws IOException {
    return run("ls").ok().lines().count();
  }

  private void assertRefused(String words) throws IOException {
    Tool.Result result = run("ls");
    assertThat(result.err()).startsWith("retromount: ").hasLineCount(1).contains(words, "; ");
    assertThat(result.out()).isEmpty();
    assertThat(result.exit()).isEqualTo(1);
  }

  @Test
  void imageSize() throws IOException {
    Crowds.nested(image, "elfos", 1);
    try (RandomAccessFile file = new RandomAccessFile(image.toFile(), "rw")) {
      file.setLength(Limits.IMAGE_BYTES);
      assertThat(listedLines()).isEqualTo(1);
      file.setLength(Limits.IMAGE_BYTES + 1);
      assertRefused("2 TiB");
    }
  }

  @Test
  void unpackedSize() throws IOException {
    byte[] start = Files.readAllBytes(Crowds.nested(image, "elfos", 1));
    gzip(start, Limits.UNPACKED_BYTES, Limits.UNPACKED_BYTES);
    assertThat(listedLines()).isEqualTo(1);
    gzip(start, Limits.UNPACKED_BYTES + MIB, Limits.UNPACKED_BYTES + MIB);
    assertRefused("more than 512 MiB");
    gzip(start, Limits.UNDECLARED_BYTES + MIB, 0);
    assertRefused("more than it declares");
  }

  /** Packs one mebibyte at a time, so that the packed zeros need be made only once. */
  private void gzip(byte[] start, long bytes, long declared) throws IOException {
    byte[] first = Arrays.copyOf(start, MIB);
    byte[] zeros = new byte[MIB];
    byte[] packedZeros = deflate(zeros);
    CRC32 sum = new CRC32();
    try (OutputStream out = Files.newOutputStream(image)) {
      out.write(Arrays.copyOf(new byte[] {0x1F, (byte) 0x8B, 8}, 10));
      for (long at = 0; at < bytes; at += MIB) {
        out.write(at == 0 ? deflate(first) : packedZeros);
        sum.update(at == 0 ? first : zeros);
      }
      byte[] lastBlock = {3, 0};
      out.write(lastBlock);
      out.write(Crowds.little(8).putInt((int) sum.getValue()).putInt((int) declared).array());
    }
  }

  private static byte[] deflate(byte[] bytes) {
    Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION, true);
    deflater.setInput(bytes);
    byte[] packed = new byte[bytes.length];
    int length = deflater.deflate(packed, 0, packed.length, Deflater.FULL_FLUSH);
    deflater.end();
    return Arrays.copyOf(packed, length);
  }

  @Test
  void partitions() throws IOException {
    byte[] floppy = Volumes.bytes(Volumes.of("fat12", 160));
    byte[][] volumes = new byte[Limits.PARTITIONS + 1][];
    Arrays.fill(volumes, floppy);
    Files.write(image, Volumes.bytes(Tables.mbr(Arrays.copyOf(volumes, Limits.PARTITIONS))));
    assertThat(run("ls", "--partition", "131").ok()).contains("SPLIT");
    Files.write(image, Volumes.bytes(Tables.mbr(volumes)));
    assertRefused("128 partitions");
  }

  @Test
  void lumps() throws IOException {
    Crowds.image(image, "elfos2", 64 * MIB, disk -> claimLumps(disk, Limits.UNITS));
    assertThat(listedLines()).isZero();
    Crowds.image(image, "elfos2", 64 * MIB, disk -> claimLumps(disk, Limits.UNITS + 1));
    assertRefused("past the limit of " + Limits.UNITS);
  }

  /** Makes the system sector that of a huge volume, of which the image has only the start. */
  private static void claimLumps(BlockDevice disk, int lumps) throws IOException {
    int root = lumps / 1024 + 4;
    ByteBuffer sector = ByteBuffer.wrap(disk.read(0, 512));
    sector.putInt(0x100, lumps * 8).putChar(0x105, (char) (root * 8)).putInt(0x10B, lumps);
    disk.write(0, sector.putInt(0x110, root * 8).putInt(0x12C, root).array());
    disk.write(17 * 512 + 4L * root, ByteBuffer.allocate(4).putInt(0xFEFE).array());
  }

  @Test
  void clusters() throws IOException {
    Crowds.image(image, "fat32", 20L << 30, disk -> claimClusters(disk, Limits.UNITS - 2));
    assertThat(listedLines()).isZero();
    Crowds.image(image, "fat32", 20L << 30, disk -> claimClusters(disk, Limits.UNITS - 1));
    assertRefused(Limits.UNITS + " clusters");
  }

  /** Gives the volume so many clusters of one sector, and one FAT. They are numbered from 2. */
  private static void claimClusters(BlockDevice disk, int clusters) throws IOException {
    ByteBuffer boot = Crowds.little(512).put(disk.read(0, 512));
    int fatSectors = clusters / 128 + 2;
    boot.put(0x0D, (byte) 1).put(0x10, (byte) 1).putInt(0x24, fatSectors);
    disk.write(0, boot.putInt(0x20, boot.getChar(0x0E) + fatSectors + clusters).clear());
  }

  @Test
  void pieces() throws IOException {
    Crowds.image(image, "fat32", 8L << 30, disk -> scatter(disk, Limits.PIECES - 1));
    assertThat(listedLines()).isEqualTo(1);
    Crowds.image(image, "fat32", 8L << 30, disk -> scatter(disk, Limits.PIECES));
    assertRefused("pieces");
  }

  /** Stores a file backwards, so that each cluster is a piece. The root is one more. */
  private static void scatter(BlockDevice disk, int clusters) throws IOException {
    Crowds.Fat32 volume = new Crowds.Fat32(disk);
    ByteBuffer links = Crowds.little(4 * clusters).putInt(-1);
    for (int i = 1; i < clusters; i++) {
      links.putInt(volume.next + i - 1);
    }
    volume.link(links);
    ByteBuffer root = Crowds.little(32);
    Crowds.slot(root, Crowds.name(0), 0, volume.next - 1);
    disk.write(volume.data, root.clear());
  }

  @ParameterizedTest
  @ValueSource(strings = {"elfos", "fat12", "prodos"})
  void depth(String type) throws IOException {
    Crowds.nested(image, type, Limits.DEPTH);
    assertThat(run("ls", "-R").ok()).hasLineCount(Limits.DEPTH);
    Crowds.nested(image, type, Limits.DEPTH + 1);
    assertRefused("128 deep");
  }

  @Test
  void slotsOfADirectory() throws IOException {
    crowd("elfos2", Limits.DIRECTORY_SLOTS);
    assertThat(listedLines()).isEqualTo(1);
    crowd("elfos2", Limits.DIRECTORY_SLOTS + 1);
    assertRefused("65537 slots");
  }

  @Test
  void slotsOfAFatVolume() throws IOException {
    Crowds.image(image, "fat32", 100 * MIB, disk -> erased(disk, 2_000_000));
    assertThat(listedLines()).isEqualTo(32);
    Crowds.image(image, "fat32", 100 * MIB, disk -> erased(disk, 2_000_001));
    assertRefused("2000000 directory slots");
  }

  /** Makes 32 directories of erased entries, with so many slots in all. */
  private static void erased(BlockDevice disk, int slots) throws IOException {
    Crowds.Fat32 volume = new Crowds.Fat32(disk);
    ByteBuffer root = Crowds.little(32 * 32);
    for (int i = 0; i < 32; i++) {
      int share = slots / 32 - 1 + (i == 0 ? slots % 32 : 0);
      ByteBuffer entries = ByteBuffer.wrap(Seed.filled(share * 32, 0xE5));
      Crowds.slot(entries, Crowds.DOT, Crowds.DIRECTORY, 0);
      Crowds.slot(root, Crowds.name(i), Crowds.DIRECTORY, volume.store(entries));
    }
    int first = volume.store(root);
    disk.write(0x2C, Crowds.little(4).putInt(first).flip());
  }

  @ParameterizedTest
  @ValueSource(strings = {"elfos2", "fat32", "prodos"})
  void entries(String type) throws IOException {
    int limit = type.equals("prodos") ? 100_000 : Limits.ENTRIES;
    int[] counts = new int[8];
    Arrays.fill(counts, limit / counts.length - 1);
    crowd(type, counts);
    assertThat(listedLines()).isEqualTo(counts.length);
    counts[0]++;
    crowd(type, counts);
    assertRefused(limit + " entries");
  }

  @Test
  void directories() throws IOException {
    Crowds.image(image, "fat32", 64 * MIB, disk -> folders(disk, Limits.DIRECTORIES));
    assertThat(listedLines()).isEqualTo(2);
    Crowds.image(image, "fat32", 64 * MIB, disk -> folders(disk, Limits.DIRECTORIES + 1));
    assertRefused(Limits.DIRECTORIES + " directories");
  }

  /** Makes two directories that hold all the others, which have no cluster. */
  private static void folders(BlockDevice disk, int count) throws IOException {
    Crowds.Fat32 volume = new Crowds.Fat32(disk);
    ByteBuffer root = Crowds.little(2 * 32);
    for (int slots : new int[] {count / 2, count - count / 2}) {
      ByteBuffer entries = Crowds.little(slots * 32);
      Crowds.slot(entries, Crowds.DOT, Crowds.DIRECTORY, volume.next);
      while (entries.hasRemaining()) {
        Crowds.slot(entries, Crowds.name(entries.position()), Crowds.DIRECTORY, 0);
      }
      Crowds.slot(root, Crowds.name(root.position()), Crowds.DIRECTORY, volume.store(entries));
    }
    disk.write(volume.data, root.clear());
  }

  private void crowd(String type, int... counts) throws IOException {
    switch (type) {
      case "elfos2" -> Crowds.image(image, type, 2L << 30, disk -> Crowds.elfos(disk, counts));
      case "fat32" -> Crowds.image(image, type, 64 * MIB, disk -> Crowds.fat32(disk, counts));
      default -> Crowds.image(image, type, 8 * MIB, disk -> Crowds.prodos(disk, counts));
    }
  }
}
