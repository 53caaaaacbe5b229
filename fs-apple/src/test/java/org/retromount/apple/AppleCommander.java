package org.retromount.apple;

import com.webcodepro.applecommander.storage.DirectoryEntry;
import com.webcodepro.applecommander.storage.DiskException;
import com.webcodepro.applecommander.storage.FileEntry;
import com.webcodepro.applecommander.storage.FormattedDisk;
import com.webcodepro.applecommander.storage.os.dos33.DosFormatDisk;
import com.webcodepro.applecommander.storage.os.prodos.ProdosFormatDisk;
import com.webcodepro.applecommander.storage.physical.ByteArrayImageLayout;
import com.webcodepro.applecommander.storage.physical.DosOrder;
import com.webcodepro.applecommander.storage.physical.ImageOrder;
import com.webcodepro.applecommander.storage.physical.ProdosOrder;
import java.io.IOException;
import org.retromount.testing.Model;

/** The second reader. It is told the format and the order, so it shares no guess with us. */
final class AppleCommander {
  private AppleCommander() {}

  static ImageOrder order(byte[] image, String extension) {
    if (extension.equals("do") && image.length != 143_360) {
      // It takes DOS order for 35 tracks alone.
      return order(toBlockOrder(image), "po");
    }
    ByteArrayImageLayout layout = new ByteArrayImageLayout(image);
    return extension.equals("do") ? new DosOrder(layout) : new ProdosOrder(layout);
  }

  private static byte[] toBlockOrder(byte[] image) {
    int[] dosSectors = {0, 7, 14, 6, 13, 5, 12, 4, 11, 3, 10, 2, 9, 1, 8, 15};
    int[] halfBlocks = {0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15};
    byte[] blocks = new byte[image.length];
    for (int track = 0; track < image.length / 4096; track++) {
      for (int physical = 0; physical < 16; physical++) {
        int from = TestDisk.sector(track, dosSectors[physical]);
        System.arraycopy(image, from, blocks, TestDisk.sector(track, halfBlocks[physical]), 256);
      }
    }
    return blocks;
  }

  static FormattedDisk open(byte[] image, String type, String extension) {
    ImageOrder order = order(image, extension);
    return type.equals("prodos")
        ? new ProdosFormatDisk("disk", order)
        : new DosFormatDisk("disk", order);
  }

  static Model read(FormattedDisk disk) throws IOException {
    Model model = new Model();
    try {
      gather(disk, "", model);
    } catch (DiskException e) {
      throw new IOException(e);
    }
    return model;
  }

  private static void gather(DirectoryEntry directory, String path, Model model)
      throws DiskException {
    for (FileEntry entry : directory.getFiles()) {
      String child = path + "/" + entry.getFilename();
      if (entry.isDeleted()) {
        continue;
      }
      if (entry.isDirectory()) {
        model.directories().add(child);
        gather((DirectoryEntry) entry, child, model);
      } else {
        model.files().put(child, entry.getFileData());
      }
    }
  }
}
