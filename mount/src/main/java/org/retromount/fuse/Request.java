package org.retromount.fuse;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The kernel's request that is being served, as {@code struct fuse_in_header}. libfuse's callbacks
 * do not say which system call they serve, or through which of the kernel's inodes.
 */
final class Request {
  static final int LOOKUP = 1;
  static final int GETATTR = 3;
  static final int SETATTR = 4;
  static final int MKDIR = 9;
  static final int UNLINK = 10;
  static final int RENAME = 12;
  static final int OPEN = 14;
  static final int INIT = 26;
  static final int READDIR = 28;
  static final int CREATE = 35;
  static final int READDIRPLUS = 44;

  private static final int LENGTH = 0;
  private static final int OPCODE = 4;
  private static final int INODE = 16;
  private static final int UID = 24;
  private static final int BODY = 40;
  private static final int OPEN_FLAGS = BODY;
  private static final int READ_SIZE = BODY + 16;

  private ByteBuffer bytes = ByteBuffer.allocate(0);

  /** Makes room for requests of up to {@code size} bytes, and returns it. */
  ByteBuffer allocate(int size) {
    bytes = ByteBuffer.allocateDirect(size).order(ByteOrder.nativeOrder());
    return bytes;
  }

  int opcode() {
    return bytes.getInt(OPCODE);
  }

  int length() {
    return bytes.getInt(LENGTH);
  }

  /** Makes a READDIRPLUS a READDIR of {@code most} bytes or fewer, and returns their number. */
  int turnIntoReaddir(int most) {
    int size = Math.min(most, bytes.getInt(READ_SIZE));
    bytes.putInt(OPCODE, READDIR).putInt(READ_SIZE, size);
    return size;
  }

  /** Makes a request to a directory a LOOKUP in it, by the same caller. */
  void turnIntoLookup(ByteBuffer name) {
    int length = name.remaining();
    bytes.putInt(OPCODE, LOOKUP).putInt(LENGTH, BODY + length + 1);
    bytes.put(BODY, name, 0, length).put(BODY + length, (byte) 0);
  }

  /** Returns the kernel's inode: the file's, or its directory's if the request holds a name. */
  long inode() {
    return bytes.getLong(INODE);
  }

  boolean fromRoot() {
    return bytes.getInt(UID) == 0;
  }

  boolean opensToRead() {
    return (bytes.getInt(OPEN_FLAGS) & Operations.O_ACCMODE) == Operations.O_RDONLY;
  }

  /** Returns whether this is a rename whose caller chose {@code name} as the new name. */
  boolean renamesTo(String name) {
    ByteBuffer last = UTF_8.encode("\0" + name + "\0");
    int start = length() - last.remaining();
    return opcode() == RENAME && start >= 0 && bytes.slice(start, last.remaining()).equals(last);
  }
}
