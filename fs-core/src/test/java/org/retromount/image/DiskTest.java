package org.retromount.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.retromount.image.ImageFileTest.assertRefused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.retromount.block.BlockDevice;
import org.retromount.block.MemoryDevice;
import org.retromount.testing.RealImages;
import org.retromount.testing.Tool;
import org.retromount.volume.Fault;
import org.retromount.volume.Options;

class DiskTest {
  private static final OptionalInt ANY = OptionalInt.empty();

  private final byte[] bytes = new byte[400 * 512];

  private void put(int offset, String text) {
    ByteBuffer.wrap(bytes).put(offset, Samples.text(text));
  }

  private void volume(int sector, int sectorsToNext) {
    put(sector * 512, MarkedFormat.MARK + (char) sectorsToNext);
  }

  private void mbr(int sector, int slot, int status, int type, int start, int sectors) {
    ByteBuffer entry = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    entry.position(sector * 512 + 0x1BE + 16 * slot);
    entry.putInt(status).putInt(type).putInt(start).putInt(sectors);
    put(sector * 512 + 510, "\125\252");
  }

  /** Slots 4 to 11 are ICD's. */
  private void ahdi(int sector, int slot, String id, int start, int sectors) {
    ByteBuffer entry = ByteBuffer.wrap(bytes);
    entry.position(sector * 512 + (slot < 4 ? 0x1C6 + 12 * slot : 0x156 + 12 * (slot - 4)));
    entry.put((byte) 1).put(Samples.text(id)).putInt(start).putInt(sectors);
  }

  private static Disk scan(BlockDevice device, Options options) throws IOException {
    return new Scanner(List.of(new MarkedFormat()), options).scan(device);
  }

  private Disk scan() throws IOException {
    return scan(MemoryDevice.wrap(bytes), Options.defaults());
  }

  private static List<String> layout(Disk disk) {
    return disk.partitions().stream()
        .map(
            p -> p.number() + ":" + p.id() + "@" + p.offset() / 512 + "+" + p.device().size() / 512)
        .toList();
  }

  @Test
  void aLoneUsablePartitionIsChosenAndItsDriverIsToldWhereItIs() throws IOException {
    mbr(0, 0, 0, 0x83, 200, 100);
    mbr(0, 3, 0x80, 0x04, 1, 100);
    volume(1, 0);
    Partition chosen = scan().select(ANY);
    assertThat(tuple(chosen.number(), chosen.id(), chosen.active()))
        .isEqualTo(tuple(4, "04", true));
    assertThat(chosen.options(Options.defaults()).get("scheme")).contains("mbr");
    assertThat(chosen.options(Options.defaults()).get("offset")).contains("512");
    assertRefused(
        () -> scan().select(OptionalInt.of(1)), Fault.UNSUPPORTED, "partition 1: no known");
    assertRefused(
        () -> scan().select(OptionalInt.of(2)), Fault.NOT_FOUND, "1 (type 83, 50 KiB), 4");
  }

  @Test
  void logicalDrivesStartAt5AndALoopEndsTheChain() throws IOException {
    mbr(0, 0, 0, 0x06, 10, 40);
    mbr(0, 1, 0, 0x0F, 100, 300);
    mbr(100, 0, 0, 0x01, 2, 40);
    mbr(100, 1, 0, 0x05, 50, 50);
    mbr(150, 0, 0, 0x0B, 3, 40);
    mbr(150, 1, 0, 0x05, 100, 50);
    mbr(200, 0, 0, 0x05, 50, 50);
    mbr(200, 1, 0, 0x06, 1, 40);
    volume(10, 0);
    volume(153, 0);
    assertThat(layout(scan()))
        .containsExactly("1:06@10+40", "5:01@102+40", "6:0B@153+40", "7:06@201+40");
    assertRefused(
        () -> scan().select(ANY),
        Fault.INVALID,
        "1 (marked, 20 KiB), 6 (marked, 20 KiB); choose one with --partition");
  }

  @Test
  void aChainPastTheLimitIsRefused() {
    mbr(0, 0, 0, 0x05, 1, 399);
    for (int link = 1; link < 200; link++) {
      mbr(link, 0, 0, 0x05, link, 1);
    }
    assertRefused(this::scan, Fault.DAMAGED, "more than 128 partitions");
  }

  @Test
  void overlappingPartitionsAreOnlyRead() throws IOException {
    mbr(0, 0, 0, 0x06, 10, 41);
    mbr(0, 1, 0, 0x06, 50, 40);
    mbr(0, 2, 0, 0x06, 90, 40);
    List<Partition> partitions = scan().partitions();
    assertThat(partitions)
        .extracting(p -> p.device().readOnly())
        .containsExactly(true, true, false);
    assertRefused(
        () -> partitions.get(0).device().write(0, new byte[1]), Fault.READ_ONLY, "overlaps");
  }

  @Test
  void sectorZeroIsATableOnlyIfItLeadsToAVolume() throws IOException {
    volume(0, 0);
    mbr(0, 0, 0x80, 0x01, 0, 400);
    mbr(0, 1, 0, 0x06, 10, 40);
    assertThat(scan().scheme()).isEmpty();
    volume(10, 0);
    assertThat(layout(scan())).containsExactly("2:06@10+40");
  }

  @Test
  void xgmLinksCountFromTheFirstAndTheirPartitionsFromThemselves() throws IOException {
    ahdi(0, 0, "GEM", 2, 48);
    ahdi(0, 1, "XGM", 50, 300);
    put(0x1C6 + 24, "some old text");
    ahdi(0, 4, "GEM", 380, 10);
    ahdi(50, 0, "BGM", 1, 49);
    ahdi(50, 1, "XGM", 50, 50);
    ahdi(100, 0, "RAW", 2, 48);
    ahdi(100, 1, "XGM", 100, 50);
    ahdi(150, 0, "GEM", 1, 9);
    assertThat(scan().scheme()).contains("ahdi");
    assertThat(layout(scan()))
        .containsExactly("1:GEM@2+48", "2:BGM@51+49", "3:RAW@102+48", "4:GEM@151+9");
  }

  @Test
  void icdSlotsCountOnlyIfTheFirstHasAKnownId() throws IOException {
    ahdi(0, 0, "GEM", 2, 48);
    ahdi(0, 4, "Nu0", 50, 10);
    ahdi(0, 11, "BGM", 60, 900);
    assertThat(layout(scan())).containsExactly("1:GEM@2+48");
    ahdi(0, 4, "GEM", 50, 10);
    assertThat(layout(scan())).containsExactly("1:GEM@2+48", "2:GEM@50+10", "3:BGM@60+340");
  }

  private static byte[] swapped(byte[] plain) {
    byte[] swapped = new byte[plain.length];
    for (int i = 0; i < plain.length; i++) {
      swapped[i] = plain[i ^ 1];
    }
    return swapped;
  }

  @ParameterizedTest
  @CsvSource({"mbr,2", "ahdi,2", "none,0"})
  void aSwappedDumpIsReadAndWrittenSwapped(String scheme, int start) throws IOException {
    if (scheme.equals("mbr")) {
      mbr(0, 0, 0x80, 0x06, start, 300);
    } else if (scheme.equals("ahdi")) {
      ahdi(0, 0, "BGM", start, 300);
    }
    volume(start, 0);
    assertThat(scan().byteSwapped()).isFalse();
    byte[] dump = swapped(bytes);
    Disk disk = scan(MemoryDevice.wrap(dump), Options.defaults());
    assertThat(disk.byteSwapped()).isTrue();
    assertThat(disk.scheme().orElse("none")).isEqualTo(scheme);
    BlockDevice volume = disk.select(ANY).device();
    Random random = new Random(1);
    for (int i = 0; i < 50; i++) {
      byte[] data = Samples.noise(i, random.nextInt(9));
      int offset = random.nextInt(60);
      volume.write(offset, data);
      System.arraycopy(data, 0, bytes, start * 512 + offset, data.length);
      assertThat(volume.read(offset, data.length)).isEqualTo(data);
    }
    assertThat(dump).isEqualTo(swapped(bytes));
  }

  @Test
  void chainedVolumesAreFencedOffFromEachOther() throws IOException {
    volume(0, 100);
    assertThat(scan().scheme()).isEmpty();
    volume(100, 50);
    volume(150, 250);
    Disk disk = scan(MemoryDevice.growing(bytes), Options.defaults());
    assertThat(disk.scheme()).contains("chained");
    assertThat(layout(disk)).containsExactly("1:@0+100", "2:@100+50", "3:@150+250");
    assertThat(disk.partitions())
        .extracting(p -> p.device().growable())
        .containsExactly(false, false, true);
  }

  @ParameterizedTest
  @CsvSource({
    "3,'EXFAT   ',exFAT",
    "54,'HPFS    ',HPFS",
    "3,'NTFS    ',NTFS",
    "32769,CD001,ISO 9660"
  })
  void otherFileSystemsAreRefusedByName(int offset, String magic, String name) {
    put(512 + offset, magic);
    mbr(0, 0, 0, 0x07, 1, 300);
    assertRefused(() -> scan().select(ANY), Fault.UNSUPPORTED, "partition 1: this is " + name);
  }

  @Test
  void aProtectiveMbrIsRefusedAsGpt() {
    mbr(0, 0, 0, 0xEE, 1, 399);
    put(512, "EFI PART");
    assertRefused(() -> scan().select(ANY), Fault.UNSUPPORTED, "this is GPT");
  }

  @Test
  void anUnknownDiskGetsTheBestReason() {
    assertRefused(() -> scan().select(ANY), Fault.UNSUPPORTED, "no known file system");
    Options forced = Options.defaults().withType("marked");
    assertRefused(
        () -> scan(MemoryDevice.wrap(bytes), forced).select(ANY),
        Fault.UNSUPPORTED,
        "no marked volume; leave out --type");
    put(0, MarkedFormat.FALSE_MARK);
    put(1024, "BD");
    assertRefused(() -> scan().select(ANY), Fault.UNSUPPORTED, MarkedFormat.REASON);
  }

  @Test
  void noWritablePartitionOfARandomTableReachesAnother() throws IOException {
    Random random = new Random(1);
    int writable = 0;
    for (int i = 0; i < 500; i++) {
      int sector = random.nextInt(4);
      int start = random.nextInt(8) == 0 ? random.nextInt() : random.nextInt(i % 3 == 0 ? 4 : 400);
      if (i < 250) {
        mbr(sector, random.nextInt(4), 0, 5 + random.nextInt(2), start, random.nextInt(40));
      } else {
        ahdi(sector, random.nextInt(12), i % 3 == 0 ? "XGM" : "GEM", start, random.nextInt(40));
      }
      List<Partition> partitions = scan().partitions();
      for (Partition one : partitions) {
        if (!one.device().readOnly() && one.device().size() > 0) {
          writable++;
          assertThat(partitions)
              .filteredOn(p -> p.offset() < one.offset() + one.device().size())
              .filteredOn(p -> one.offset() < p.offset() + p.device().size())
              .containsExactly(one);
        }
      }
    }
    assertThat(writable).isGreaterThan(500);
  }

  @ParameterizedTest
  @CsvSource({"hd0.zip,ahdi", "PCDOS330-EMPTY.img,mbr"})
  void realHardDisksHaveOnePartition(String name, String scheme) throws IOException {
    try (ImageFile file = ImageFile.read(RealImages.path(name))) {
      Disk disk = scan(file.device(), Options.defaults());
      assertThat(disk.scheme()).contains(scheme);
      assertThat(disk.partitions()).hasSize(1);
    }
  }

  @Test
  void aRealXgmChainReadsAsBlkidReadsIt(@TempDir Path folder) throws IOException {
    Path packed = Files.write(folder.resolve("xgm.xz"), RealImages.bytes("atari-xgm.img.xz"));
    Tool.run("xz", "-d", packed).ok();
    try (ImageFile file = ImageFile.read(folder.resolve("xgm"))) {
      assertThat(layout(scan(file.device(), Options.defaults())))
          .containsExactly("1:RAW@2+9", "2:RAW@14+10226");
    }
  }
}
