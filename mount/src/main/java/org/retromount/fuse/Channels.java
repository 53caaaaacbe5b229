package org.retromount.fuse;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import jnr.ffi.Pointer;

/** The channel to the kernel, and channels of our own on which libfuse can be made to answer. */
final class Channels {
  final Pointer kernel;

  /** That of the largest request. */
  final int size;

  private final Library library;

  /** A {@code struct iovec} is an address and a length, each of this size. */
  private final int word;

  private final Pointer vector;
  private final Pointer outgoing;

  Channels(Library library, Pointer kernel) {
    this.library = library;
    this.kernel = kernel;
    this.size = (int) library.calls.fuse_chan_bufsize(kernel);
    this.word = library.runtime.addressSize();
    this.vector = library.allocate(2 * word);
    this.outgoing = library.allocate(size);
  }

  /** Returns a channel that passes answers on to the kernel, once their body has been amended. */
  Pointer amending(Consumer<Pointer> amend) {
    return open(
        call -> {
          // The first vector is the header, and an error has no second.
          if (call.size(2) > 1) {
            amend.accept(call.pointer(1).getPointer(2L * word));
          }
          return library.calls.fuse_chan_send(kernel, call.pointer(1), call.size(2));
        });
  }

  /** Returns a channel that leaves each answer, with its header, in a buffer on the heap. */
  Pointer into(ByteBuffer answer) {
    return open(
        call -> {
          Pointer vectors = call.pointer(1);
          int end = 0;
          for (long i = 0; i < call.size(2); i++) {
            int length = (int) vectors.getAddress((2 * i + 1) * word);
            if (length > 0) {
              vectors
                  .getPointer(2 * i * word)
                  .get(0, answer.array(), answer.arrayOffset() + end, length);
            }
            end += length;
          }
          answer.clear().limit(end);
          return 0;
        });
  }

  /** Sends the kernel an answer, with its header, from a buffer on the heap. */
  void send(ByteBuffer answer) {
    outgoing.put(0, answer.array(), answer.arrayOffset(), answer.limit());
    vector.putPointer(0, outgoing);
    vector.putAddress(word, answer.limit());
    library.calls.fuse_chan_send(kernel, vector, 1);
  }

  private Pointer open(ToIntFunction<Arguments> send) {
    // struct fuse_chan_ops holds receive, send and destroy.
    Pointer operations = library.allocate(3 * word);
    operations.putAddress(word, library.callback("ppp", send));
    // libfuse tells the kernel the largest write by the channel on which it is greeted.
    return library.calls.fuse_chan_new(operations, -1, size, library.nullPointer());
  }
}
