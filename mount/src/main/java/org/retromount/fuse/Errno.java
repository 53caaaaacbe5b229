package org.retromount.fuse;

import java.io.IOException;
import org.retromount.volume.Fault;

/** Linux's error numbers. jnr-fuse's own table is slow to load. */
final class Errno {
  static final int ENOENT = 2;
  static final int EINTR = 4;
  static final int EIO = 5;
  static final int EAGAIN = 11;
  static final int ENOSPC = 28;
  static final int ERANGE = 34;
  static final int ESTALE = 116;

  private static final int EPERM = 1;
  private static final int EACCES = 13;
  private static final int EBUSY = 16;
  private static final int EEXIST = 17;
  private static final int ENOTDIR = 20;
  private static final int EISDIR = 21;
  private static final int EINVAL = 22;
  private static final int EFBIG = 27;
  private static final int EROFS = 30;
  private static final int ENAMETOOLONG = 36;
  private static final int ENOTEMPTY = 39;
  private static final int ENODATA = 61;
  private static final int EOPNOTSUPP = 95;

  private Errno() {}

  static int of(Fault fault) {
    return switch (fault) {
      case NOT_FOUND -> ENOENT;
      case EXISTS -> EEXIST;
      case NOT_DIRECTORY -> ENOTDIR;
      case IS_DIRECTORY -> EISDIR;
      case NOT_EMPTY -> ENOTEMPTY;
      case NO_SPACE -> ENOSPC;
      case TOO_LARGE -> EFBIG;
      case NAME_TOO_LONG -> ENAMETOOLONG;
      case INVALID -> EINVAL;
      case READ_ONLY -> EROFS;
      case NOT_PERMITTED -> EPERM;
      case WRITE_PROTECTED -> EACCES;
      case BUSY -> EBUSY;
      case NO_ATTRIBUTE -> ENODATA;
      case UNSUPPORTED -> EOPNOTSUPP;
      case DAMAGED -> EIO;
    };
  }

  /** Returns the number for a failure that is no refusal. Java reports ENOSPC only in words. */
  static int of(Throwable failure) {
    boolean hostFull =
        failure instanceof IOException
            && String.valueOf(failure.getMessage()).contains("No space left");
    return hostFull ? ENOSPC : EIO;
  }
}
