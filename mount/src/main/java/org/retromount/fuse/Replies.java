package org.retromount.fuse;

import jnr.ffi.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * Amends libfuse's answers on their way to the kernel, where its callbacks give no way to. It does
 * so through a second channel that passes each answer on to the real one.
 */
final class Replies {
  /** In {@code fuse_entry_out}: how long the name and the attributes stay valid. */
  private static final int ENTRY_VALIDITY = 16;

  private static final int ENTRY_VALIDITY_BYTES = 24;

  /** At the start of {@code fuse_attr_out}. */
  private static final int ATTRIBUTES_VALIDITY_BYTES = 12;

  /** In {@code fuse_open_out}. */
  private static final int OPEN_FLAGS = 8;

  /** Spares a request at each close. Kernels before 5.16 ignore it. */
  private static final int FOPEN_NOFLUSH = 1 << 5;

  private final Library library;
  private final Request request;
  private final Spellings spellings;
  private final Pointer real;

  private @Nullable Pointer amending;

  Replies(Library library, Request request, Spellings spellings, Pointer real) {
    this.library = library;
    this.request = request;
    this.spellings = spellings;
    this.real = real;
  }

  /** Returns the channel on which to answer the present request. */
  Pointer channel() {
    boolean uncached = spellings.forbidCaching();
    return switch (request.opcode()) {
      case Request.LOOKUP, Request.CREATE, Request.MKDIR, Request.GETATTR, Request.SETATTR ->
          uncached ? amending() : real;
      case Request.OPEN -> request.opensToRead() ? amending() : real;
      default -> real;
    };
  }

  private Pointer amending() {
    if (amending == null) {
      // struct fuse_chan_ops holds receive, send and destroy.
      int pointer = library.runtime.addressSize();
      Pointer operations = library.allocate(3 * pointer);
      operations.putAddress(
          pointer, library.callback("ppp", call -> send(call.pointer(1), call.size(2))));
      amending = library.calls.fuse_chan_new(operations, -1, 0, library.nullPointer());
    }
    return amending;
  }

  /** The first of the {@code iovec}s is the header, and an error has no second. */
  private int send(Pointer vectors, long count) {
    if (count > 1) {
      Pointer body = vectors.getPointer(2L * library.runtime.addressSize());
      switch (request.opcode()) {
        case Request.OPEN -> body.putInt(OPEN_FLAGS, body.getInt(OPEN_FLAGS) | FOPEN_NOFLUSH);
        case Request.GETATTR, Request.SETATTR ->
            body.setMemory(0, ATTRIBUTES_VALIDITY_BYTES, (byte) 0);
        default -> body.setMemory(ENTRY_VALIDITY, ENTRY_VALIDITY_BYTES, (byte) 0);
      }
    }
    return library.calls.fuse_chan_send(real, vectors, count);
  }
}
