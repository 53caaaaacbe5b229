package org.retromount.fuse;

import jnr.ffi.Pointer;
import jnr.ffi.annotations.IgnoreError;
import jnr.ffi.types.size_t;
import jnr.ffi.types.ssize_t;

/**
 * The C functions that jnr-fuse does not declare. It offers only {@code fuse_main}, which hides the
 * request loop. Those of libc are found through libfuse, which depends on it. Public only because
 * jnr-ffi implements it from another class loader.
 */
@IgnoreError
public interface Native {
  /** Mounts. Used instead of {@code fuse_new}, for which dlsym finds a version of 2005. */
  Pointer fuse_setup(
      int argc,
      Pointer argv,
      Pointer operations,
      @size_t long operationsSize,
      Pointer mountPointOut,
      Pointer multithreadedOut,
      Pointer userData);

  /** Returns the session of a mount. */
  Pointer fuse_get_session(Pointer fuse);

  /** Returns a session's channel. */
  Pointer fuse_session_next_chan(Pointer session, Pointer previous);

  /** Returns a channel's descriptor of {@code /dev/fuse}. */
  int fuse_chan_fd(Pointer channel);

  /** Returns the size of the largest request. */
  @size_t
  long fuse_chan_bufsize(Pointer channel);

  /** Waits for a request, and returns its length, 0 once unmounted, or a negative errno. */
  int fuse_chan_recv(Pointer channelInOut, Pointer buffer, @size_t long size);

  /** Runs the callbacks for a request and answers it. */
  void fuse_session_process(Pointer session, Pointer buffer, @size_t long length, Pointer channel);

  /** See poll(2). */
  int poll(Pointer descriptors, @size_t long count, int timeout);

  /** See pipe2(2). */
  int pipe2(Pointer descriptors, int flags);

  /** See read(2). */
  @ssize_t
  long read(int descriptor, Pointer buffer, @size_t long size);

  /** See open(2). */
  int open(Pointer path, int flags);

  /** See dup(2). */
  int dup(int descriptor);

  /** See dup2(2). */
  int dup2(int from, int to);

  /** See close(2). */
  int close(int descriptor);

  /** See setsid(2). */
  int setsid();
}
