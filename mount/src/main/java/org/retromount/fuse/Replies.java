package org.retromount.fuse;

import jnr.ffi.Pointer;

/** Amends libfuse's answers on their way to the kernel, where its callbacks give no way to. */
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

  /** In {@code fuse_init_out}. */
  private static final int INIT_FLAGS = 12;

  /** Asks for the requests that {@link ListingPlus} answers. */
  private static final int FUSE_DO_READDIRPLUS = 1 << 13;

  private final Request request;
  private final Spellings spellings;
  private final Pointer plain;
  private final Pointer amending;

  Replies(Request request, Spellings spellings, Channels channels) {
    this.request = request;
    this.spellings = spellings;
    this.plain = channels.kernel;
    this.amending = channels.amending(this::amend);
  }

  /** Returns the channel on which to answer the present request. */
  Pointer channel() {
    boolean uncached = spellings.forbidCaching();
    return switch (request.opcode()) {
      case Request.LOOKUP, Request.CREATE, Request.MKDIR, Request.GETATTR, Request.SETATTR ->
          uncached ? amending : plain;
      case Request.OPEN -> request.opensToRead() ? amending : plain;
      case Request.INIT -> amending;
      default -> plain;
    };
  }

  private void amend(Pointer body) {
    switch (request.opcode()) {
      case Request.INIT -> body.putInt(INIT_FLAGS, body.getInt(INIT_FLAGS) | FUSE_DO_READDIRPLUS);
      case Request.OPEN -> body.putInt(OPEN_FLAGS, body.getInt(OPEN_FLAGS) | FOPEN_NOFLUSH);
      case Request.GETATTR, Request.SETATTR ->
          body.setMemory(0, ATTRIBUTES_VALIDITY_BYTES, (byte) 0);
      default -> body.setMemory(ENTRY_VALIDITY, ENTRY_VALIDITY_BYTES, (byte) 0);
    }
  }
}
