package org.retromount.elfos;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.block.MemoryDevice;
import org.retromount.volume.Options;
import org.retromount.volume.Probe;
import org.retromount.volume.Progress;
import org.retromount.volume.VolumeException;

/** Tells Elf/OS disks from others, with no magic number to go by. */
class ProbeTest {
  private static Probe probe(byte[] image) throws IOException {
    return TestDisk.FORMAT.probe(MemoryDevice.wrap(image), Options.defaults());
  }

  @ParameterizedTest
  @ValueSource(ints = {0x00, 0x01, 0x02, 0xE5, 0xF6, 0xFF})
  void diskOfOneFillByteIsForeign(int fill) throws IOException {
    byte[] image = new byte[1 << 16];
    Arrays.fill(image, (byte) fill);
    assertThat(probe(image)).isEqualTo(Probe.NO);
  }

  @Test
  void bootCodeWithAPossibleTypeAndLumpSizeIsForeign() throws IOException {
    Random random = new Random(1);
    byte[] image = new byte[9216];
    // A FAT has ones where the LAT would start.
    ByteBuffer.wrap(image).putInt(17 * 512, -1);
    for (int round = 0; round < 20_000; round++) {
      for (int at = 0x100; at < 0x150; at++) {
        image[at] = (byte) (random.nextBoolean() ? 0 : random.nextInt());
      }
      image[0x104] = (byte) (1 + round % 2);
      image[0x10A] = 8;
      assertThat(probe(image).usable()).as("round %d", round).isFalse();
    }
  }

  @Test
  void cardThatAPcPartitionedLaterIsNotCertain() throws IOException {
    TestDisk disk = TestDisk.classic(1 << 16);
    disk.setWord(0x1FE, 0x55AA);
    assertThat(probe(disk.device.toByteArray())).isEqualTo(Probe.likely("elfos"));
  }

  @Test
  void junkInReservedFieldsDoesNotMatterAndIsKept() throws IOException {
    TestDisk disk = TestDisk.classic(1 << 16);
    byte[] junk = TestDisk.data(0x12C - 0x10F, 1);
    disk.device.write(0x10F, junk);
    disk.mount().writeAll("/file", junk);
    assertThat(probe(disk.device.toByteArray())).isEqualTo(Probe.certain("elfos"));
    assertThat(disk.device.read(0x10F, junk.length)).isEqualTo(junk);
  }

  @Test
  void nextVolumeStartsWhereTheSectorCountEndsOrAtTheFixedStep() throws IOException {
    assertThat(TestDisk.FORMAT.successorOffsets(TestDisk.fixture("minidos-4.3.4").device))
        .containsExactly(16384L * 512, 256L << 20);
    assertThat(TestDisk.FORMAT.successorOffsets(TestDisk.blank("elfos2", 1 << 16).device))
        .containsExactly(1L << 16);
  }

  @Test
  void mutatedSystemSectorIsCheckedOrRefused() throws IOException {
    TestDisk sound = TestDisk.classic(1 << 16);
    sound.mount().writeAll("/file", TestDisk.data(9000, 1));
    Random random = new Random(2);
    int opened = 0;
    for (int round = 0; round < 500; round++) {
      TestDisk disk = new TestDisk(sound.device.toByteArray());
      disk.device.write(0x100 + random.nextInt(0x34), new byte[] {(byte) random.nextInt()});
      try {
        TestDisk.FORMAT.check(disk.device, Options.defaults(), Progress.NONE);
        assertThat(disk.mount().volume().space().freeBytes()).isNotNegative();
        opened++;
      } catch (VolumeException refusal) {
        assertThat(probe(disk.device.toByteArray()).usable()).as(refusal.getMessage()).isFalse();
      }
    }
    assertThat(opened).isBetween(250, 499);
  }
}
