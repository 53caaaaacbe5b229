package org.retromount.fuse;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.kenai.jffi.ArrayFlags;
import com.kenai.jffi.Function;
import com.kenai.jffi.HeapInvocationBuffer;
import com.kenai.jffi.Invoker;
import com.kenai.jffi.Type;
import java.io.IOException;
import java.util.List;
import jnr.ffi.Pointer;
import org.retromount.tree.FileTree;

/** Hands a directory's entries to libfuse, which keeps them for the rest of the listing. */
final class Listing {
  private final Pointer file;
  private final Pointer directory;

  Listing(Library library, Status status) {
    file = library.allocate(status.statSize());
    directory = library.allocate(status.statSize());
    status.fillKind(false, file);
    status.fillKind(true, directory);
  }

  /** Calls {@code filler}, a {@code fuse_fill_dir_t}, for each entry. */
  void send(List<FileTree.Entry> entries, Pointer to, Pointer filler) throws IOException {
    Function function =
        new Function(
            filler.address(), Type.SINT32, Type.POINTER, Type.POINTER, Type.POINTER, Type.SINT64);
    add(function, to, ".", directory);
    add(function, to, "..", directory);
    for (FileTree.Entry entry : entries) {
      add(function, to, entry.name(), entry.node().isDirectory() ? directory : file);
    }
  }

  private static void add(Function filler, Pointer to, String name, Pointer kind)
      throws IOException {
    byte[] bytes = name.getBytes(UTF_8);
    HeapInvocationBuffer call = new HeapInvocationBuffer(filler);
    call.putAddress(to.address());
    call.putArray(bytes, 0, bytes.length, ArrayFlags.IN | ArrayFlags.NULTERMINATE);
    call.putAddress(kind.address());
    call.putLong(0);
    if (Invoker.getInstance().invokeInt(filler, call) != 0) {
      throw new IOException("out of memory for a listing");
    }
  }
}
