package org.retromount.fuse;

import jnr.ffi.Pointer;
import ru.serce.jnrfuse.struct.FuseFileInfo;

/** libfuse's {@code fuse_file_info}, whose bit fields jnr-fuse declares as padding. */
final class FileInfo {
  private static final int DIRECT_IO = 1;

  private final long flags;
  private final long handle;
  private final long bits;

  FileInfo(Library library) {
    FuseFileInfo layout = FuseFileInfo.of(library.nullPointer());
    flags = layout.flags.offset();
    handle = layout.fh.offset();
    bits = handle - Integer.BYTES;
  }

  int flags(Pointer info) {
    return info.getInt(flags);
  }

  long handle(Pointer info) {
    return info.getLongLong(handle);
  }

  /** Stores the handle of a file that was just opened. */
  void opened(Pointer info, long number) {
    info.putLongLong(handle, number);
    // Passing by the page cache saves a copy, and a getxattr request, for each write. A
    // write-only descriptor cannot be mapped, so nothing is lost.
    if (Kernel.DIRECT_WRITES_ARE_COHERENT
        && (flags(info) & Operations.O_ACCMODE) == Operations.O_WRONLY) {
      info.putInt(bits, info.getInt(bits) | DIRECT_IO);
    }
  }

  private static final class Kernel {
    /** Before Linux 6.6, a direct write left the pages that readers had cached as they were. */
    static final boolean DIRECT_WRITES_ARE_COHERENT = isAtLeast(6, 6);

    private static boolean isAtLeast(int major, int minor) {
      int[] version = new int[2];
      int part = 0;
      String release = System.getProperty("os.version", "");
      for (int i = 0; i < release.length() && part < version.length; i++) {
        int digit = Character.digit(release.charAt(i), 10);
        if (digit < 0) {
          part++;
        } else {
          version[part] = version[part] * 10 + digit;
        }
      }
      return version[0] > major || (version[0] == major && version[1] >= minor);
    }
  }
}
