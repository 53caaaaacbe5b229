package org.retromount.volume;

/** Why a request was refused. Each constant stands for one errno value. */
public enum Fault {
  /** ENOENT. */
  NOT_FOUND,
  /** EEXIST. */
  EXISTS,
  /** ENOTDIR. */
  NOT_DIRECTORY,
  /** EISDIR. */
  IS_DIRECTORY,
  /** ENOTEMPTY. */
  NOT_EMPTY,
  /** ENOSPC: no free unit, or a directory of fixed size is full. */
  NO_SPACE,
  /** EFBIG. */
  TOO_LARGE,
  /** ENAMETOOLONG. */
  NAME_TOO_LONG,
  /** EINVAL. */
  INVALID,
  /** EROFS. */
  READ_ONLY,
  /** EPERM. */
  NOT_PERMITTED,
  /** EACCES. */
  WRITE_PROTECTED,
  /** EBUSY. */
  BUSY,
  /** ENODATA. */
  NO_ATTRIBUTE,
  /** EOPNOTSUPP. */
  UNSUPPORTED,
  /** EIO: the disk contradicts itself, or passes a stated limit. */
  DAMAGED
}
