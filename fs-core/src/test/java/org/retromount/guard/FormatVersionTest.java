package org.retromount.guard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.retromount.block.MemoryDevice;
import org.retromount.image.Samples;
import org.retromount.volume.VolumeException;

/** Pins version 1 with bytes that were worked out from docs/guard-format.md. */
class FormatVersionTest {
  private static final byte[] OVERLAY =
      hex(
          "524d45444954531a00000001cbf43926e30692830000000000000225138ea320"
              + "00".repeat(480)
              + "0f49ac41000000030000000000000002616263"
              + "9133e946000000020000000000000008797a"
              + "00".repeat(16));
  private static final byte[] JOURNAL =
      hex(
          "524d4a4f55524e1a000000010000000000000009000000000000000acbf43926e3069283000000000000004c"
              + "00000000000000000000000a313233343536373839003132616263363738797a");

  @TempDir Path folder;
  private Path image;
  private Path overlay;

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  @BeforeEach
  void makeImage() throws IOException {
    image = Files.writeString(folder.resolve("disk"), "123456789");
    overlay = folder.resolve("disk.retromount-edits");
  }

  @Test
  void writesVersion1() throws IOException {
    try (Edits edits = Edits.open(image)) {
      edits.device().write(2, new byte[] {'a', 'b', 'c'});
      edits.device().write(8, new byte[] {'y', 'z'});
    }
    assertThat(overlay).hasBinaryContent(OVERLAY);
  }

  @Test
  void readsVersion1() throws IOException {
    Files.write(overlay, OVERLAY);
    try (Edits edits = Edits.open(image)) {
      edits.commit();
    }
    assertThat(image).hasContent("12abc678yz");
  }

  @Test
  void undoesAJournalOfVersion1() throws IOException {
    Files.writeString(image, "12ab5678yz");
    Files.write(folder.resolve("disk.retromount-journal"), JOURNAL);
    assertThat(Samples.disk(image)).asString().isEqualTo("123456789");
  }

  @Test
  void refusesALaterVersionAndKeepsIt() throws IOException {
    byte[] later = OVERLAY.clone();
    later[11] = 2;
    Files.write(overlay, later);
    assertThatThrownBy(() -> Edits.open(image)).hasMessageContaining("version 2, which needs");
    assertThat(overlay).hasBinaryContent(later);
  }

  @Test
  void noticesAnyChangeToTheHeaderOrASyncedRecord() {
    Random random = new Random(1);
    for (int at = 0; at < OVERLAY.length - 16; at = at == 31 ? 512 : at + 1) {
      byte[] damaged = OVERLAY.clone();
      damaged[at] ^= (byte) (1 + random.nextInt(255));
      assertThatThrownBy(() -> EditLog.replay(MemoryDevice.wrap(damaged)))
          .isInstanceOf(VolumeException.class);
    }
  }
}
