package org.retromount.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.retromount.image.Disk;
import org.retromount.image.ImageFile;
import org.retromount.tree.FileTree;
import org.retromount.volume.Options;
import org.retromount.volume.Volume;

/** The driver's memory on a large volume. */
final class Footprint {
  private static final int FOLDERS = 100;
  private static final int FILES_IN_EACH = 1000;

  private Footprint() {}

  static void measure(Shell shell) throws IOException {
    shell.run("rm -f disk.img; \"$R\" mkfs --type fat32 --size 4G disk.img; truncate -s 1G gib");
    Path image = shell.work.resolve("disk.img");
    fill(image);
    shell.run(List.of(shell.launcher.toString(), "mount", image.toString(), "mnt"));
    try {
      shell.run(
          "test $(find mnt -type f -size -2 | wc -l) = %d; cp --sparse=never gib mnt"
              .formatted(FOLDERS * FILES_IN_EACH));
      System.out.println();
      Results.judge(
          "peak resident MB, 100,000 files and a 1 GiB copy", peakBytes(image) / 1e6, 150);
    } finally {
      shell.run("\"$R\" unmount mnt; rm disk.img gib");
    }
  }

  private static void fill(Path image) throws IOException {
    Options options = Options.defaults();
    try (ImageFile file = ImageFile.write(image);
        Volume volume =
            Disk.scan(file.device(), options).select(OptionalInt.empty()).open(options)) {
      FileTree tree = new FileTree(volume);
      for (int folder = 0; folder < FOLDERS; folder++) {
        tree.createDirectory("/folder " + folder);
        for (int i = 0; i < FILES_IN_EACH; i++) {
          tree.writeAll("/folder " + folder + "/long name " + i + ".txt", new byte[100]);
        }
      }
    }
  }

  private static long peakBytes(Path image) throws IOException {
    ProcessHandle driver =
        ProcessHandle.allProcesses()
            .filter(p -> List.of(p.info().arguments().orElse(new String[0])).contains("" + image))
            .findAny()
            .orElseThrow();
    String line =
        Files.readAllLines(Path.of("/proc/" + driver.pid() + "/status")).stream()
            .filter(entry -> entry.startsWith("VmHWM:"))
            .findAny()
            .orElseThrow();
    return Long.parseLong(line.replaceAll("\\D", "")) << 10;
  }
}
