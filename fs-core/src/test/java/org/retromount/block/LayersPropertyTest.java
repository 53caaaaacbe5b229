package org.retromount.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.retromount.testing.Model.content;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class LayersPropertyTest {
  private static final byte[] START = content(0, 10_000);

  record Range(int offset, int length) {}

  @Provide
  Arbitrary<List<Range>> ranges() {
    return Combinators.combine(
            Arbitraries.integers().between(0, 14_000), Arbitraries.integers().between(1, 5000))
        .as(Range::new)
        .list()
        .ofMaxSize(30);
  }

  @Property(seed = "1", tries = 200)
  void cacheActsLikeTheDeviceBelow(@ForAll("ranges") List<Range> ranges) throws IOException {
    MemoryDevice below = MemoryDevice.growing(START);
    SectorCache cache = new SectorCache(below);
    byte[] expected = exercise(cache, ranges);
    cache.flush();
    assertThat(below.toByteArray()).isEqualTo(expected);
  }

  @Property(seed = "2", tries = 200)
  void overlayLeavesTheBaseUntilApplied(@ForAll("ranges") List<Range> ranges) throws IOException {
    MemoryDevice base = MemoryDevice.growing(START);
    OverlayDevice overlay = new OverlayDevice(base);
    byte[] expected = exercise(overlay, ranges);
    assertThat(base.toByteArray()).isEqualTo(START);
    overlay.applyTo(base);
    assertThat(base.toByteArray()).isEqualTo(expected);
  }

  @Property(seed = "3", tries = 200)
  void preservedOverlayIsASnapshot(@ForAll("ranges") List<Range> ranges) throws IOException {
    MemoryDevice base = MemoryDevice.growing(START);
    OverlayDevice snapshot = new OverlayDevice(base);
    for (Range range : ranges) {
      snapshot.preserve(range.offset(), range.length());
      base.write(range.offset(), content(range.offset(), range.length()));
    }
    assertThat(snapshot.read(0, 20_000)).isEqualTo(Arrays.copyOf(START, 20_000));
  }

  @Example
  void sliceNeitherReadsNorWritesOutsideItsWindow() throws IOException {
    MemoryDevice whole = MemoryDevice.growing(START);
    SliceDevice slice = new SliceDevice(whole, 100, 2);
    assertThat(slice.read(1, 3)).containsExactly(START[101], 0, 0);
    assertThatIOException().isThrownBy(() -> slice.write(1, new byte[2]));
    assertThat(whole.toByteArray()).isEqualTo(START);
  }

  /** Writes every other range and reads the rest, beside a plain device that does the same. */
  private static byte[] exercise(BlockDevice device, List<Range> ranges) throws IOException {
    MemoryDevice plain = MemoryDevice.growing(START);
    for (int i = 0; i < ranges.size(); i++) {
      Range range = ranges.get(i);
      if (i % 2 == 0) {
        device.write(range.offset(), content(i, range.length()));
        plain.write(range.offset(), content(i, range.length()));
      }
      assertThat(device.read(range.offset(), range.length()))
          .isEqualTo(plain.read(range.offset(), range.length()));
      assertThat(device.size()).isEqualTo(plain.size());
    }
    return plain.toByteArray();
  }
}
