package org.retromount.fuse;

/** The members of libfuse 2's {@code struct fuse_operations} that are served. */
enum Operation {
  GETATTR(0, "pp"),
  MKNOD(3, "pil"),
  MKDIR(4, "pi"),
  UNLINK(5, "p"),
  RMDIR(6, "p"),
  SYMLINK(7, "pp"),
  RENAME(8, "pp"),
  LINK(9, "pp"),
  CHMOD(10, "pi"),
  CHOWN(11, "pii"),
  TRUNCATE(12, "pl"),
  OPEN(14, "pp"),
  READ(15, "ppplp"),
  WRITE(16, "ppplp"),
  STATFS(17, "pp"),
  FLUSH(18, "pp"),
  RELEASE(19, "pp"),
  FSYNC(20, "pip"),
  SETXATTR(21, "ppppi"),
  GETXATTR(22, "pppp"),
  LISTXATTR(23, "ppp"),
  REMOVEXATTR(24, "pp"),
  READDIR(26, "ppplp"),
  FSYNCDIR(28, "pip"),
  ACCESS(31, "pi"),
  CREATE(32, "pip"),
  FTRUNCATE(33, "plp"),
  FGETATTR(34, "ppp"),
  UTIMENS(36, "pp");

  /** The place of the word of flags that follows {@code bmap}, counted in pointers. */
  static final int FLAGS_SLOT = 38;

  /** The place in the structure, counted in pointers. */
  final int slot;

  /** The arguments, as {@link Library#callback} spells them. */
  final String signature;

  Operation(int slot, String signature) {
    this.slot = slot;
    this.signature = signature;
  }

  /** Returns the argument that is the path which the caller is acting on. */
  int subject() {
    return this == RENAME || this == SYMLINK || this == LINK ? 1 : 0;
  }

  /** Returns whether the kernel asks this only of a file that it believes to exist. */
  boolean expectsFile() {
    return switch (this) {
      case OPEN, ACCESS, CHMOD, UTIMENS, TRUNCATE -> true;
      default -> false;
    };
  }
}
