package org.retromount.fat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.retromount.testing.Model.content;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.block.BlockDevice;
import org.retromount.image.Disk;
import org.retromount.image.ImageFile;
import org.retromount.testing.Model;
import org.retromount.testing.RealImages;
import org.retromount.tree.FileTree;
import org.retromount.volume.Options;
import org.retromount.volume.Volume;

/** Public disks, each read whole without a write, and then edited in a copy. */
final class RealDisksTest {
  @TempDir Path folder;

  private static TestDisk volumeOf(String name) throws IOException {
    try (ImageFile image = ImageFile.read(RealImages.path(name))) {
      Disk disk = Disk.scan(image.device(), Options.defaults());
      BlockDevice device = disk.select(OptionalInt.empty()).device();
      TestDisk volume = new TestDisk(device.read(0, (int) device.size()));
      disk.scheme().ifPresent(scheme -> volume.options = Options.defaults().with("scheme", scheme));
      return volume;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "freedos.boot.disk.360K.img, fat12, 6",
    "MSDOS330-DISK1.img, fat12, 37",
    "COMPAQ-DOS110B.img, fat12, 27",
    "PCDOS330-EMPTY.img, fat16, 0",
    "PCDOS200-EMPTY.img, fat12, 0",
    "MEGAFUN3.MSA, atari, 2",
    "hd0.zip, atari, 0"
  })
  void holdsItsFiles(String name, String type, int files) throws IOException {
    TestDisk disk = volumeOf(name);
    assertThat(disk.probe().type()).isEqualTo(type);
    assertThat(disk.list("/")).hasSize(files);
    assertThat(disk.check()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "freedos.boot.disk.360K.img",
        "freedos722.img",
        "MSDOS330-DISK1.img",
        "OS213-DISK08.img",
        "DRDOS1_IMD.img",
        "bootauto.st.gz",
        "MEGAFUN3.MSA"
      })
  void readsAsMtoolsDoesBeforeAndAfterEdits(String name) throws IOException {
    TestDisk disk = volumeOf(name);
    Path original = TestJudges.save(folder, disk.bytes);
    Model model = judged(original);
    disk.edit(tree -> model.assertMatches(Model.of(tree)));
    assertThat(disk.check()).isEmpty();
    assertThat(disk.bytes).isEqualTo(Files.readAllBytes(original));

    String last = model.files().lastKey();
    disk.edit(tree -> tree.delete(last)).with("/NEW.TXT", 500);
    model.files().remove(last);
    model.files().put("/NEW.TXT", content(500, 500));
    Path edited = TestJudges.save(folder, disk.bytes);
    Model read = judged(edited);
    for (Model each : List.of(model, read)) {
      each.files().remove("/EA DATA. SF");
    }
    model.assertMatches(read);
    assertThat(TestJudges.fsck(edited)).isEqualTo(TestJudges.fsck(original));
    assertThat(disk.check()).isEmpty();
  }

  /** mtools ends a name at its first space. */
  private static Model judged(Path image) throws IOException {
    Model model = TestJudges.tree(image);
    model.move("/EA", "/EA DATA. SF");
    return model;
  }

  @Test
  void os2DiskKeepsItsOtherAttributesThroughEachDelete() throws IOException {
    TestDisk disk = volumeOf("OS213-DISK08.img");
    FileTree tree = disk.open();
    List<String> owners = new ArrayList<>();
    for (String path : Model.of(tree).files().keySet()) {
      if (tree.volume().attributes(tree.get(path)).keySet().stream()
          .anyMatch(key -> key.startsWith("user.os2."))) {
        owners.add(path);
      }
    }
    assertThat(owners).hasSize(42);
    Collections.shuffle(owners, new Random(1));
    for (String path : owners) {
      tree.delete(path);
      assertThat(disk.check()).as("after deleting %s", path).isEmpty();
    }
    assertThat(tree.get("EA DATA. SF").size()).isEqualTo(1024);
  }

  @Test
  void cpmDiskIsRefusedWithTheReason() throws IOException {
    assertThat(new TestDisk(RealImages.bytes("cpm68k-demo-0.6.st")).probe().reason())
        .contains("no FAT volume");
  }

  @Test
  void volumeOfTheOs2DocumentKeepsOs2BootInOnePiece() throws IOException {
    BlockDevice device = TestDisk.sparse(0xD7806L * 512);
    device.write(0, RealImages.bytes("os2-boot-sector.bin"));
    for (int sector : new int[] {1, 1 + 0xD8}) {
      device.write(sector * 512L, new byte[] {(byte) 0xF8, -1, -1, -1});
    }
    try (Volume volume = TestDisk.FORMAT.open(device, Options.defaults())) {
      FileTree tree = new FileTree(volume);
      tree.writeAll("GAP", content(1, 1));
      tree.writeAll("KEPT", content(1, 1));
      tree.delete("GAP");
      tree.writeAll("OS2BOOT", content(2, 20_000));
      assertThat(volume.describe().field("oemName")).contains("IBM 20.0");
      assertThat(volume.usage().regions())
          .filteredOn(region -> region.owner().equals("/OS2BOOT"))
          .hasSize(1);
    }
  }
}
