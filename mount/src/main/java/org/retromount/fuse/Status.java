package org.retromount.fuse;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Optional;
import jnr.ffi.Pointer;
import jnr.ffi.Runtime;
import jnr.ffi.Struct;
import org.retromount.volume.Node;
import org.retromount.volume.Space;
import org.retromount.volume.Volume;
import ru.serce.jnrfuse.struct.FileStat;
import ru.serce.jnrfuse.struct.Statvfs;
import ru.serce.jnrfuse.struct.Timespec;

/** Translates between nodes and C's {@code stat}, {@code statvfs} and {@code timespec}. */
final class Status {
  private static final long UTIME_NOW = (1L << 30) - 1;
  private static final long UTIME_OMIT = (1L << 30) - 2;
  private static final int STAT_BLOCK = 512;

  /** The largest request of libfuse 2. Tools size their buffers by it. */
  private static final int BEST_TRANSFER = 128 << 10;

  /** Far past any date that a format holds, and within those that Java does. */
  private static final long FURTHEST_SECOND = 1L << 36;

  private final MountOptions options;
  private final ZoneId zone = ZoneId.systemDefault();

  // A jnr struct is dear to make, so each is made once and pointed at one call's memory.
  private final FileStat stat;
  private final Statvfs statvfs;
  private final Timespec timespec;

  Status(Runtime runtime, MountOptions options) {
    this.options = options;
    this.stat = new FileStat(runtime);
    this.statvfs = new Statvfs(runtime);
    this.timespec = Timespec.of(Pointer.wrap(runtime, 0L));
  }

  int statSize() {
    return Struct.size(stat);
  }

  /** Fills in only whether the node is a file or a directory, which is all a listing passes on. */
  void fillKind(boolean directory, Pointer memory) {
    stat.useMemory(memory);
    stat.st_mode.set(directory ? FileStat.S_IFDIR : FileStat.S_IFREG);
  }

  void fill(Node node, Pointer memory) throws IOException {
    long size = node.size();
    stat.useMemory(memory);
    stat.st_mode.set(mode(node));
    // For a directory, 1 tells find that the count of subdirectories is unknown.
    stat.st_nlink.set(1);
    stat.st_uid.set(options.uid());
    stat.st_gid.set(options.gid());
    stat.st_size.set(size);
    stat.st_blocks.set((size + STAT_BLOCK - 1) / STAT_BLOCK);
    stat.st_blksize.set(BEST_TRANSFER);
    Optional<LocalDateTime> modified = node.modified();
    long seconds = modified.isPresent() ? modified.get().atZone(zone).toEpochSecond() : 0;
    stat.st_atim.tv_sec.set(seconds);
    stat.st_mtim.tv_sec.set(seconds);
    stat.st_ctim.tv_sec.set(seconds);
  }

  private int mode(Node node) {
    int bits = FileStat.ALL_READ | (node.permissions().writable() ? FileStat.ALL_WRITE : 0);
    if (node.isDirectory() || node.permissions().executable()) {
      bits |= FileStat.S_IXUGO;
    }
    return (node.isDirectory() ? FileStat.S_IFDIR : FileStat.S_IFREG) | (bits & ~options.umask());
  }

  void fill(Volume volume, Pointer memory) throws IOException {
    Space space = volume.space();
    statvfs.useMemory(memory);
    statvfs.f_bsize.set(space.unitBytes());
    statvfs.f_frsize.set(space.unitBytes());
    statvfs.f_blocks.set(space.totalUnits());
    statvfs.f_bfree.set(space.freeUnits());
    statvfs.f_bavail.set(space.freeUnits());
    // Not the format's own limit: rsync and editors would refuse their longer temporary names.
    statvfs.f_namemax.set(Math.max(255, volume.names().maxLength()));
  }

  /** Returns the second of utimensat's two times, unless it is to be left as it is. */
  Optional<LocalDateTime> modified(Pointer times) {
    timespec.useMemory(times.slice(Struct.size(timespec)));
    long nanos = timespec.tv_nsec.longValue();
    if (nanos == UTIME_OMIT) {
      return Optional.empty();
    }
    long seconds = Math.max(-FURTHEST_SECOND, Math.min(FURTHEST_SECOND, timespec.tv_sec.get()));
    Instant instant = nanos == UTIME_NOW ? Instant.now() : Instant.ofEpochSecond(seconds);
    return Optional.of(LocalDateTime.ofInstant(instant, zone));
  }
}
