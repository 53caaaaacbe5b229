package org.retromount.fuse;

import com.kenai.jffi.CallingConvention;
import com.kenai.jffi.Closure;
import com.kenai.jffi.ClosureManager;
import com.kenai.jffi.Type;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import jnr.ffi.LibraryLoader;
import jnr.ffi.LibraryOption;
import jnr.ffi.Memory;
import jnr.ffi.Pointer;
import jnr.ffi.Runtime;

/** libfuse, loaded, and the chores of calling C. */
final class Library {
  private static final int STDOUT = 1;
  private static final int STDERR = 2;
  private static final int O_WRONLY = 1;
  private static final int O_NONBLOCK = 04000;
  private static final int COMPLAINT_BYTES = 1024;

  /** File names reach C in the locale's character set, as they reached Java. */
  static final Charset HOST_NAMES = Charset.forName(System.getProperty("native.encoding"));

  final Native calls;
  final Runtime runtime;

  /** Native memory and callbacks live only as long as their Java objects. */
  private final List<Object> held = new ArrayList<>();

  private Library(Native calls, Runtime runtime) {
    this.calls = calls;
    this.runtime = runtime;
  }

  static Library load() throws IOException {
    Runtime runtime;
    try {
      runtime = Runtime.getSystemRuntime();
      Memory.allocateDirect(runtime, 1);
    } catch (LinkageError e) {
      throw new IOException(
          "Java cannot call C here, as when /tmp is full or noexec; name another folder with"
              + " RETROMOUNT_JAVA_OPTS=-Djava.io.tmpdir=DIR",
          e);
    }
    try {
      return new Library(
          LibraryLoader.create(Native.class)
              .option(LibraryOption.IgnoreError, true)
              .failImmediately()
              .load("libfuse.so.2"),
          runtime);
    } catch (LinkageError e) {
      throw new IOException(
          "libfuse 2 is missing; install libfuse2 (or libfuse2t64) and fuse3, or use"
              + " 'retromount ls', 'get' and 'put'",
          e);
    }
  }

  /** Returns zeroed native memory that lasts as long as this library. */
  Pointer allocate(int bytes) {
    Pointer memory = Memory.allocateDirect(runtime, bytes, true);
    held.add(memory);
    return memory;
  }

  /**
   * Returns the address of a C function that returns an {@code int}. Going through jnr-ffi instead
   * would generate a class for each, which takes as long as all the rest of mounting.
   *
   * @param signature a letter for each argument: {@code i} for 32 bits, {@code l} for 64, and
   *     {@code p} for a pointer or a size
   */
  long callback(String signature, ToIntFunction<Arguments> function) {
    Type[] types = new Type[signature.length()];
    for (int i = 0; i < types.length; i++) {
      char letter = signature.charAt(i);
      types[i] = letter == 'p' ? Type.POINTER : letter == 'l' ? Type.SINT64 : Type.SINT32;
    }
    Closure closure =
        values -> values.setIntReturn(function.applyAsInt(new Arguments(runtime, values)));
    Closure.Handle handle =
        ClosureManager.getInstance()
            .newClosure(closure, Type.SINT32, types, CallingConvention.DEFAULT);
    held.add(closure);
    held.add(handle);
    return handle.getAddress();
  }

  Pointer nullPointer() {
    return Pointer.wrap(runtime, 0L);
  }

  Pointer string(String text) {
    byte[] bytes = text.getBytes(HOST_NAMES);
    Pointer string = allocate(bytes.length + 1);
    string.put(0, bytes, 0, bytes.length);
    return string;
  }

  Pointer argv(List<String> words) {
    Pointer argv = allocate((words.size() + 1) * runtime.addressSize());
    for (int i = 0; i < words.size(); i++) {
      argv.putPointer((long) i * runtime.addressSize(), string(words.get(i)));
    }
    return argv;
  }

  /** Runs a call, and collects what libfuse and fusermount print on standard error meanwhile. */
  <T> T quietly(Supplier<T> call, StringBuilder complaints) {
    Pointer pipe = allocate(2 * Integer.BYTES);
    if (calls.pipe2(pipe, O_NONBLOCK) != 0) {
      return call.get();
    }
    int reader = pipe.getInt(0);
    int writer = pipe.getInt(Integer.BYTES);
    int saved = calls.dup(STDERR);
    calls.dup2(writer, STDERR);
    try {
      return call.get();
    } finally {
      calls.dup2(saved, STDERR);
      Pointer text = allocate(COMPLAINT_BYTES + 1);
      calls.read(reader, text, COMPLAINT_BYTES);
      complaints.append(text.getString(0, COMPLAINT_BYTES, HOST_NAMES));
      for (int descriptor : new int[] {saved, reader, writer}) {
        calls.close(descriptor);
      }
    }
  }

  /** Leaves the terminal's session, so that its Ctrl-C and hang-up no longer reach us. */
  void leaveSession() {
    calls.setsid();
  }

  /** Lets go of standard output and error, whose readers wait for as long as we hold them. */
  void releaseOutput() {
    int nowhere = calls.open(string("/dev/null"), O_WRONLY);
    calls.dup2(nowhere, STDERR);
    calls.dup2(nowhere, STDOUT);
    calls.close(nowhere);
  }
}
