package org.retromount.fuzz;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.retromount.block.BlockDevice;

/** Lays volumes of one size out on a disk, without the code that is to read them. */
final class Tables {
  private static final int SECTOR = 512;

  private Tables() {}

  /** Returns a disk with one primary partition and the other volumes as logical drives. */
  static BlockDevice mbr(byte[]... volumes) throws IOException {
    return linked(volumes, false);
  }

  /** Returns a disk with one GEM partition and the other volumes in an XGM chain. */
  static BlockDevice ahdi(byte[]... volumes) throws IOException {
    return linked(volumes, true);
  }

  private static BlockDevice linked(byte[][] volumes, boolean atari) throws IOException {
    int sectors = volumes[0].length / SECTOR;
    int step = sectors + 1;
    BlockDevice disk = SparseDisk.blank((long) volumes.length * step * SECTOR);
    for (int i = 0; i < volumes.length; i++) {
      int next = i == 0 ? step : i * step;
      int rest = (volumes.length - i - 1) * step;
      ByteBuffer table = ByteBuffer.allocate(SECTOR);
      if (atari) {
        table.position(0x1C6).put("\001GEM".getBytes(US_ASCII)).putInt(1).putInt(sectors);
        table.put("\001XGM".getBytes(US_ASCII)).putInt(next).putInt(rest);
      } else {
        table.order(ByteOrder.LITTLE_ENDIAN).putShort(0x1FE, (short) 0xAA55);
        table.position(0x1BE).putInt(0).putInt(0x01).putInt(1).putInt(sectors);
        table.putInt(0).putInt(0x05).putInt(next).putInt(rest);
      }
      disk.write((long) i * step * SECTOR, table.array());
      disk.write(((long) i * step + 1) * SECTOR, volumes[i]);
    }
    return disk;
  }

  /** Returns the volumes end to end, as Elf/OS chains them. */
  static byte[] chain(byte[]... volumes) {
    ByteBuffer disk = ByteBuffer.allocate(volumes.length * volumes[0].length);
    for (byte[] volume : volumes) {
      disk.put(volume);
    }
    return disk.array();
  }

  /** Returns the disk with every pair of bytes exchanged. */
  static byte[] swapped(byte[] disk) {
    byte[] swapped = new byte[disk.length];
    for (int i = 0; i < disk.length; i++) {
      swapped[i] = disk[i ^ 1];
    }
    return swapped;
  }
}
