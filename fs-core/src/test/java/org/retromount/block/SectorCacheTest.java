package org.retromount.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.retromount.testing.Model.content;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.retromount.testing.FaultyDevice;

class SectorCacheTest {
  private final MemoryDevice image = MemoryDevice.wrap(new byte[4 << 20]);
  private final FaultyDevice device = new FaultyDevice(image);
  private final SectorCache cache = new SectorCache(device);

  @Test
  void neighbouringSectorsGoOutInOneWrite() throws IOException {
    for (int sector : new int[] {7, 5, 6, 40}) {
      cache.write(sector * 512L + 3, new byte[] {1});
    }
    assertThat(device.writes()).isZero();
    cache.flush();
    assertThat(device.writes()).isEqualTo(2);
    assertThat(image.read(6 * 512 + 3, 1)).containsExactly(1);
  }

  @Test
  void dirtySectorsAreBounded() throws IOException {
    for (long offset = 0; offset < image.size(); offset += 512) {
      cache.write(offset, content(offset, 512));
    }
    assertThat(image.read(2 << 20, 512)).isEqualTo(content(2 << 20, 512));
  }

  @Test
  void largeTransferIsOneAccess() throws IOException {
    cache.write(100, content(1, 1 << 20));
    assertThat(cache.read(100, 1 << 20)).isEqualTo(content(1, 1 << 20));
    assertThat(device.writes()).isEqualTo(1);
    assertThat(device.reads()).isEqualTo(1);
  }

  @Test
  void failedFlushEndsAllWriting() throws IOException {
    cache.write(0, new byte[] {1});
    cache.write(4096, new byte[] {2});
    device.failAfter(0);
    assertThatIOException().isThrownBy(cache::flush);
    assertThatIOException().isThrownBy(cache::flush).withMessageContaining("earlier write");
    assertThatIOException().isThrownBy(() -> cache.write(8192, new byte[4096]));
    assertThat(image.read(0, 16_384)).containsOnly(0);
  }

  @Test
  void imageThatEndsInsideASectorKeepsItsLength() throws IOException {
    MemoryDevice ragged = MemoryDevice.growing(new byte[700]);
    SectorCache over = new SectorCache(ragged);
    over.write(600, new byte[] {1});
    over.flush();
    assertThat(ragged.toByteArray()).hasSize(700).contains(1);
  }
}
