package org.retromount.elfos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.retromount.elfos.TestDisk.LUMP;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.block.BlockDevice;
import org.retromount.block.MemoryDevice;
import org.retromount.testing.Model;
import org.retromount.testing.RandomEdits;
import org.retromount.tree.FileTree;
import org.retromount.volume.Fault;
import org.retromount.volume.NewVolume;
import org.retromount.volume.Options;
import org.retromount.volume.Permissions;
import org.retromount.volume.Progress;
import org.retromount.volume.VolumeException;

/** Looks at the very bytes that real kernels depend on. */
class OnDiskTest {
  private TestDisk disk;
  private FileTree tree;

  @BeforeEach
  void format() throws IOException {
    disk = TestDisk.classic(1 << 20);
    tree = disk.mount();
  }

  @ParameterizedTest
  @CsvSource({"0, 1, 0", "4095, 1, 4095", "4096, 2, 0", "4097, 2, 1", "8192, 3, 0"})
  void fileThatFillsItsLumpsOwnsOneMore(int size, int lumps, int eof) throws IOException {
    tree.writeAll("/file", new byte[size]);
    assertThat(disk.word(3 * LUMP + 4)).isEqualTo(eof);
    assertThat(disk.link(4 + lumps - 1)).isEqualTo(0xFEFE);
    assertThat(disk.link(4 + lumps)).isZero();
  }

  @Test
  void entryHoldsFlagsAndADateThatCountsFrom1972() throws IOException {
    tree.writeAll("/ab", new byte[5]);
    tree.setPermissions(tree.get("/ab"), new Permissions(false, true));
    tree.setAttribute(tree.get("/ab"), "user.hidden", "1".getBytes(StandardCharsets.US_ASCII));
    tree.setModified(tree.get("/ab"), LocalDateTime.of(2021, 3, 4, 5, 6, 9));
    assertThat(HexFormat.of().formatHex(disk.device.read(3 * LUMP, 15)))
        .isEqualTo("00000004" + "0005" + "1e" + "6264" + "28c4" + "00" + "616200");
  }

  @ParameterizedTest
  @CsvSource({"1970-01-01T00:00, 1972-01-01T00:00", "2200-01-01T00:00, 2099-12-31T23:59:58"})
  void dateOutOfRangeBecomesTheNearest(LocalDateTime wanted, LocalDateTime kept)
      throws IOException {
    tree.writeAll("/file", new byte[0]);
    tree.setModified(tree.get("/file"), wanted);
    assertThat(disk.node("/file").modified()).contains(kept);
  }

  @Test
  void classicDirectoryOf128SlotsHasTwoLumpsAndNeverShrinks() throws IOException {
    for (int number = 0; number < 128; number++) {
      tree.writeAll("/f" + number, new byte[0]);
    }
    tree.delete("/f127");
    assertThat(disk.word(0x130)).isZero();
    assertThat(disk.node("/").lumps().count()).isEqualTo(2);
    assertThat(disk.device.read(4 * LUMP - 20, 4)).asString().isEqualTo("f127");
  }

  @ParameterizedTest
  @CsvSource({
    "nineteen-letters.xy, NAME_TOO_LONG",
    "two words, INVALID",
    "cost$, INVALID",
    "é, INVALID"
  })
  void newNameMustSuitEveryKernel(String name, Fault fault) {
    VolumeException refusal =
        catchThrowableOfType(VolumeException.class, () -> tree.createDirectory(name));
    assertThat(refusal.fault()).isEqualTo(fault);
  }

  @Test
  void existingNamesOfAnyShapeAreReachable() throws IOException {
    String[] stored = {"twenty-bytes-no-NUL$", "twin", "twin", "..", "a b"};
    for (int number = 0; number < stored.length; number++) {
      tree.writeAll("/f" + number, new byte[number]);
    }
    for (int number = 0; number < stored.length; number++) {
      disk.setStoredName("/f" + number, stored[number]);
    }
    assertThat(disk.names("/")).containsExactly(stored[0], "twin", "twin~2", "%2E%2E", "a b");
    FileTree again = disk.mount();
    again.writeAll("/twin~2", new byte[7]);
    again.rename("/twin~2", "/other");
    assertThat(disk.mount().readAll("/twin")).hasSize(1);
    assertThat(disk.mount().readAll("/other")).hasSize(7);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 0xFEFE, 0xFFFF})
  void lumpFefeIsNeverUsedHoweverItIsMarked(int mark) throws IOException {
    BlockDevice card = TestDisk.sparse(256 << 20);
    TestDisk.FORMAT.format(card, NewVolume.of("elfos"));
    ByteBuffer lat = ByteBuffer.wrap(card.read(17 * 512, 2 * 0xFFFF));
    for (int lump = 36; lump < 0xFEFD; lump++) {
      lat.putChar(2 * lump, (char) 0xFFFF);
    }
    card.write(17 * 512, lat.putChar(2 * 0xFEFE, (char) mark));
    FileTree large = new FileTree(TestDisk.FORMAT.open(card, Options.defaults()));
    large.writeAll("/file", TestDisk.data(3 * LUMP, 1));

    lat = ByteBuffer.wrap(card.read(17 * 512, 2 * 0xFFFF));
    assertThat((int) lat.getChar(2 * 0xFEFD)).isEqualTo(0xFEFF);
    assertThat((int) lat.getChar(2 * 0xFEFE)).isEqualTo(mark);
    assertThat(TestDisk.FORMAT.check(card, Options.defaults(), Progress.NONE)).isEmpty();
  }

  @Test
  void wrappedLumpCountOfALargeCardHidesNoSpace() throws IOException {
    BlockDevice card = TestDisk.sparse(256 << 20);
    TestDisk.FORMAT.format(card, NewVolume.of("elfos"));
    long free = TestDisk.FORMAT.open(card, Options.defaults()).space().freeBytes();
    card.write(0x100, ByteBuffer.allocate(4).putInt(0, 1_000_944));
    card.write(0x10B, new byte[] {(byte) 0xE8, (byte) 0xBE});
    assertThat(TestDisk.FORMAT.open(card, Options.defaults()).space().freeBytes()).isEqualTo(free);
  }

  @Test
  void type2HasTheFieldsThatItsOwnInstallerWrites() throws IOException {
    byte[] real = TestDisk.fixture("elfos-5.1.1-type2").device.read(0x100, 0x32);
    assertThat(TestDisk.blank("elfos2", 8 << 20).device.read(0x100, 0x32)).isEqualTo(real);
  }

  @Test
  void labelIsTheRootsName() throws IOException {
    assertThat(tree.volume().describe().label()).isEmpty();
    assertThat(TestDisk.fixture("minidos-4.3.4").mount().volume().describe().label())
        .isEqualTo("FIXTURE");
    TestDisk.FORMAT.format(disk.device, new NewVolume("elfos", "Games", "", Options.defaults()));
    assertThat(disk.device.read(0x138, 6)).asString().isEqualTo("Games\0");
  }

  @Test
  void formatRefusesWhatTheTypeCannotHold() {
    NewVolume longLabel = new NewVolume("elfos", "x".repeat(20), "", Options.defaults());
    assertThatThrownBy(() -> TestDisk.FORMAT.format(disk.device, longLabel))
        .hasMessageContaining("19");
    assertThatThrownBy(() -> TestDisk.blank("elfos", 8192)).hasMessageContaining("32K");
    assertThatThrownBy(
            () -> TestDisk.FORMAT.format(TestDisk.sparse(257 << 20), NewVolume.of("elfos")))
        .hasMessageContaining("elfos2");
  }

  @Test
  void cardThatIsSmallerThanItsVolumeFillsUpAtItsEnd() throws IOException {
    MemoryDevice card = MemoryDevice.wrap(disk.device.read(0, 10 * LUMP));
    assertThat(TestDisk.FORMAT.open(card, Options.defaults()).space().freeBytes())
        .isEqualTo(6 * LUMP);
  }

  @ParameterizedTest
  @ValueSource(strings = {"elfos-0.2.8", "elfos-4.1.0", "minidos-4.3.4", "elfos-5.1.1-type2"})
  void diskOfARealKernelTakesRandomEdits(String fixture) throws IOException {
    disk = TestDisk.fixture(fixture);
    tree = disk.mount();
    Model model = Model.of(tree);
    RandomEdits edits = new RandomEdits(1, model, true, 80_000);
    for (int step = 0; step < 300; step++) {
      edits.step(tree);
    }
    model.assertMatches(Model.of(disk.mount()));
    assertThat(disk.damage()).isEmpty();
  }
}
