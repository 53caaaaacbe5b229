package org.retromount.fuse;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.kenai.jffi.Closure;
import com.kenai.jffi.MemoryIO;
import java.nio.ByteBuffer;
import jnr.ffi.Pointer;
import jnr.ffi.Runtime;

/** The arguments of a call from C, by position. */
final class Arguments {
  private final Runtime runtime;
  private final Closure.Buffer values;

  Arguments(Runtime runtime, Closure.Buffer values) {
    this.runtime = runtime;
    this.values = values;
  }

  int integer(int index) {
    return values.getInt(index);
  }

  long offset(int index) {
    return values.getLong(index);
  }

  long size(int index) {
    return values.getAddress(index);
  }

  Pointer pointer(int index) {
    return Pointer.wrap(runtime, values.getAddress(index));
  }

  boolean isNull(int index) {
    return values.getAddress(index) == 0;
  }

  /** Names are UTF-8 whatever the locale. */
  String text(int index) {
    return new String(
        MemoryIO.getInstance().getZeroTerminatedByteArray(values.getAddress(index)), UTF_8);
  }

  /**
   * Returns the memory at an argument, whose size is the next. It is libfuse's own, so data goes
   * between it and the image without a copy.
   */
  ByteBuffer buffer(int index) {
    return MemoryIO.getInstance()
        .newDirectByteBuffer(values.getAddress(index), (int) size(index + 1));
  }
}
