package org.retromount.fuzz;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.retromount.fuzz.Target.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.retromount.block.BlockDevice;
import org.retromount.block.OverlayDevice;
import org.retromount.elfos.Installer;
import org.retromount.image.Formats;
import org.retromount.volume.Finding;
import org.retromount.volume.Progress;
import org.retromount.volume.VolumeException;

/** Installs a damaged Elf/OS package, archive or kernel on a sound disk. */
final class PackageTarget implements Target {
  private static final int TABLE = 0x8000;
  private static final int LINE = 16;
  private static final int KERNEL_OFFSET = 512;
  private static final int KERNEL_BYTES = 8192;

  private final BlockDevice disk = Seed.fixed(Seeds.sampleSystem());
  private final Seed kernel = new Seed(disk.read(KERNEL_OFFSET, KERNEL_BYTES));
  private final List<Seed> seeds =
      List.of(
          new Seed(binary()),
          new Seed(archive()),
          new Seed(intel(binary()).getBytes(US_ASCII)),
          new Seed(spaced(binary()).getBytes(US_ASCII)),
          new Seed(spaced(binary()).getBytes(UTF_16)));

  PackageTarget() throws IOException {}

  @Override
  public void run(Recipe recipe) throws IOException {
    OverlayDevice overlay = new OverlayDevice(disk);
    Seed seed = recipe.pick(seeds);
    try {
      if (recipe.oneIn(8)) {
        Installer.kernel(overlay, kernel.damagedFile(recipe), Volumes.OPTIONS);
      } else if (recipe.oneIn(8)) {
        // Damage to the text seldom gets past a record's checksum.
        byte[] text = intel(seeds.get(0).damagedFile(recipe)).getBytes(US_ASCII);
        Installer.software(overlay, text, Volumes.OPTIONS);
      } else {
        Installer.software(overlay, seed.damagedFile(recipe), Volumes.OPTIONS);
      }
    } catch (VolumeException refusal) {
      require(!overlay.changed(), "a refusal writes nothing", refusal.getMessage());
      throw refusal;
    }
    List<Finding> findings = Formats.of("elfos").check(overlay, Volumes.OPTIONS, Progress.NONE);
    require(findings.stream().noneMatch(Finding::isDamage), "the disk stays sound", findings);
  }

  private static byte[] binary() {
    ByteBuffer file = ByteBuffer.allocate(128);
    int start = TABLE + 64;
    for (String name : List.of("one\0", "second\0")) {
      file.put(name.getBytes(US_ASCII)).putChar((char) start).putChar((char) (start + 32));
      file.putChar((char) 0x2000).putChar((char) 32).putChar((char) 0x2000);
      start += 32;
    }
    return file.put(64, Seed.filled(64, 0xC4)).array();
  }

  private static byte[] archive() {
    ByteBuffer file = ByteBuffer.allocate(128);
    for (String name : List.of("one\0", "second\0")) {
      file.put(name.getBytes(US_ASCII)).put((byte) 1).putInt(32).put(Seed.filled(32, 0xC4));
    }
    return Arrays.copyOf(file.array(), file.position());
  }

  private static String spaced(byte[] memory) {
    StringBuilder text = new StringBuilder();
    for (int at = 0; at < memory.length; at += LINE) {
      text.append(':').append(HexFormat.of().toHexDigits((char) (TABLE + at))).append(' ');
      text.append(HexFormat.ofDelimiter(" ").formatHex(memory, at, at + LINE)).append("\n\r");
    }
    return text.toString();
  }

  private static String intel(byte[] memory) {
    StringBuilder text = new StringBuilder(":020000040000FA\n");
    for (int at = 0; at < memory.length; at += LINE) {
      int length = Math.min(LINE, memory.length - at);
      ByteBuffer line = ByteBuffer.allocate(length + 5);
      line.put((byte) length).putChar((char) (TABLE + at)).put((byte) 0).put(memory, at, length);
      int sum = 0;
      for (byte value : line.array()) {
        sum += value;
      }
      text.append(':').append(HexFormat.of().formatHex(line.put((byte) -sum).array())).append('\n');
    }
    return text + ":00000001FF\n";
  }
}
