package org.retromount.it;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.retromount.cli.InProcess;
import org.retromount.image.Disk;
import org.retromount.image.ImageFile;
import org.retromount.image.Partition;
import org.retromount.tree.FileTree;
import org.retromount.volume.Options;
import org.retromount.volume.Volume;

/** A card with two Elf/OS volumes from mkfs, one after the other or 256 MiB apart. */
class ChainedVolumesTest {
  private static final int SIZE = 1 << 20;

  @ParameterizedTest
  @CsvSource({"elfos, 1", "elfos2, 1", "elfos, 256"})
  void eachVolumeIsFoundAndEditedAlone(String type, long mebibytes, @TempDir Path folder)
      throws IOException {
    Path card = folder.resolve("card.img");
    assertThat(InProcess.run("mkfs", "--type", type, "--size", "1M", card).exit()).isZero();
    byte[] blank = Files.readAllBytes(card);
    try (RandomAccessFile file = new RandomAccessFile(card.toFile(), "rw")) {
      file.setLength(mebibytes << 20);
    }
    Files.write(card, blank, APPEND);

    try (ImageFile file = ImageFile.write(card)) {
      Disk disk = Disk.scan(file.device(), Options.defaults());
      assertThat(disk.scheme()).contains("chained");
      assertThat(disk.partitions())
          .extracting(Partition::offset)
          .containsExactly(0L, mebibytes << 20);
      try (Volume first = disk.partitions().get(0).open(Options.defaults())) {
        FileTree tree = new FileTree(first);
        tree.writeAll("/full", Images.noise((int) first.space().freeBytes() - 1));
        assertThatThrownBy(() -> tree.writeAll("/more", new byte[1])).hasMessageContaining("full");
      }
      assertThat(file.device().read(mebibytes << 20, SIZE)).isEqualTo(blank);
      try (Volume second = disk.partitions().get(1).open(Options.defaults())) {
        new FileTree(second).writeAll("/second", Images.noise(5000));
      }
    }

    assertThat(InProcess.run("ls", "-1", "--partition", 1, card).out()).isEqualTo("full\n");
    assertThat(InProcess.run("ls", "-1", "--partition", 2, card).out()).isEqualTo("second\n");
    assertThat(InProcess.run("ls", card).err()).contains("choose one with --partition");
    assertThat(InProcess.run("check", card).out())
        .contains("partition 1: clean", "partition 2: clean");
  }
}
