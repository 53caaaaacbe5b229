package org.retromount.fuse;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import jnr.ffi.Pointer;

/**
 * Answers READDIRPLUS, which libfuse 2 does not know, by putting a READDIR and a LOOKUP for each
 * name to it. The kernel then has the files' attributes with the listing, which spares {@code ls
 * -l}, {@code cp -r} and {@code rm -r} a request for each file.
 */
final class ListingPlus {
  /** {@code struct fuse_out_header}. */
  private static final int HEADER_BYTES = 16;

  private static final int LENGTH = 0;
  private static final int ERROR = 4;

  /** {@code struct fuse_entry_out}. One of zeros tells the kernel nothing. */
  private static final byte[] NO_ENTRY = new byte[128];

  /** In {@code struct fuse_dirent}, which is padded to a multiple of eight bytes. */
  private static final int NEXT_OFFSET = 8;

  private static final int NAME_LENGTH = 16;
  private static final int NAME = 24;

  /** About 400 names. Further on in a directory, attributes tend to expire before they are used. */
  private static final int LAST_OFFSET_LOOKED_UP = 16 << 10;

  private static final int LARGEST_ANSWER = 64 << 10;

  private final Request request;
  private final Spellings spellings;
  private final Channels channels;
  private final Consumer<Pointer> libfuse;
  private final ByteBuffer listing = buffer();
  private final ByteBuffer entry = buffer();
  private final ByteBuffer answer = buffer();
  private final Pointer toListing;
  private final Pointer toEntry;

  /** {@code libfuse} serves the present request, and answers on the channel that it is given. */
  ListingPlus(Request request, Spellings spellings, Channels channels, Consumer<Pointer> libfuse) {
    this.request = request;
    this.spellings = spellings;
    this.channels = channels;
    this.libfuse = libfuse;
    this.toListing = channels.into(listing);
    this.toEntry = channels.into(entry);
  }

  private static ByteBuffer buffer() {
    return ByteBuffer.allocate(HEADER_BYTES + LARGEST_ANSWER).order(ByteOrder.nativeOrder());
  }

  void answer() {
    int size = request.turnIntoReaddir(LARGEST_ANSWER);
    boolean cached = !spellings.forbidCaching();
    libfuse.accept(toListing);
    answer.clear().put(listing.slice(0, HEADER_BYTES));
    for (int at = HEADER_BYTES; at + NAME <= listing.limit(); ) {
      int nameLength = listing.getInt(at + NAME_LENGTH);
      int length = (NAME + nameLength + 7) & ~7;
      if (at + length > listing.limit()
          || answer.position() - HEADER_BYTES + NO_ENTRY.length + length > size) {
        break;
      }
      boolean wanted = cached && listing.getLong(at + NEXT_OFFSET) <= LAST_OFFSET_LOOKED_UP;
      if (wanted && !isDots(at + NAME, nameLength) && lookUp(at + NAME, nameLength)) {
        answer.put(entry.slice(HEADER_BYTES, NO_ENTRY.length));
      } else {
        answer.put(NO_ENTRY);
      }
      answer.put(listing.slice(at, length));
      at += length;
    }
    channels.send(answer.putInt(LENGTH, answer.position()).flip());
  }

  /** The kernel does not count a lookup of these, so it would never tell libfuse to forget it. */
  private boolean isDots(int name, int length) {
    return length <= 2 && listing.get(name) == '.' && listing.get(name + length - 1) == '.';
  }

  private boolean lookUp(int name, int length) {
    request.turnIntoLookup(listing.slice(name, length));
    libfuse.accept(toEntry);
    return entry.getInt(ERROR) == 0 && entry.limit() == HEADER_BYTES + NO_ENTRY.length;
  }
}
