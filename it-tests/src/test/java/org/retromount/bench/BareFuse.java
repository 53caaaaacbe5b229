package org.retromount.bench;

import java.nio.file.Path;
import ru.serce.jnrfuse.FuseStubFS;
import ru.serce.jnrfuse.struct.FileStat;

/** The yardstick for {@code mount}: the least that jnr-fuse can serve, an empty folder. */
public final class BareFuse extends FuseStubFS {
  @Override
  public int getattr(String path, FileStat stat) {
    stat.st_mode.set(FileStat.S_IFDIR | 0755);
    return 0;
  }

  public static void main(String[] args) {
    new BareFuse().mount(Path.of(args[0]), true, false, new String[] {"-s"});
  }
}
