package org.retromount.live;

import java.io.EOFException;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;
import org.retromount.block.Geometry;
import org.retromount.volume.Volume;

/** The driver's end of each {@link Wire}. */
final class Control {
  private final Path socket;
  private final ServerSocketChannel server;
  private final Source source;
  private final List<Wire> waiting = new CopyOnWriteArrayList<>();

  /** What is mounted. The disk and the volume are touched only with the lock held. */
  record Source(Snapshots disk, Volume volume, int partition, Lock lock) {}

  private Control(Path socket, ServerSocketChannel server, Source source) {
    this.socket = socket;
    this.server = server;
    this.source = source;
  }

  static Control listen(Path socket, Source source) throws IOException {
    // A killed driver leaves its socket, and the kernel gives its mount's number out again.
    Files.deleteIfExists(socket);
    ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    server.bind(UnixDomainSocketAddress.of(socket));
    Control control = new Control(socket, server, source);
    Background.thread("control", control::accept);
    return control;
  }

  private void accept() {
    try {
      while (server.isOpen()) {
        Wire wire = new Wire(server.accept());
        Background.thread("caller", () -> serve(wire));
      }
    } catch (IOException closed) {
      // The mount has ended.
    }
  }

  private void serve(Wire wire) {
    try {
      wire.out.writeInt(Wire.VERSION);
      wire.out.writeLong(ProcessHandle.current().pid());
      wire.out.writeInt(source.partition());
      wire.out.flush();
      int request = wire.in.read();
      if (request == Wire.AWAIT) {
        waiting.add(wire);
        wire.out.write(Wire.OK);
        wire.out.flush();
        return;
      }
      try (wire) {
        if (request == Wire.SNAPSHOT) {
          serveSnapshot(wire);
        }
      }
    } catch (IOException callerHasGone) {
      // Nothing is owed to it.
    }
  }

  private void serveSnapshot(Wire wire) throws IOException {
    Snapshots.Snapshot snapshot = null;
    try {
      snapshot = start(wire);
      while (true) {
        wire.out.flush();
        byte[] bytes = read(snapshot, wire.in.readLong(), wire.in.readInt());
        wire.out.write(Wire.OK);
        wire.out.write(bytes);
      }
    } catch (EOFException done) {
      // The caller has read all that it wanted.
    } catch (IOException e) {
      wire.out.write(Wire.FAILED);
      wire.out.writeUTF(Journal.describe(e));
      wire.out.flush();
    } finally {
      drop(snapshot);
    }
  }

  private Snapshots.Snapshot start(Wire wire) throws IOException {
    source.lock().lock();
    try {
      source.volume().flush();
      wire.out.write(Wire.OK);
      wire.out.writeLong(source.disk().size());
      wire.out.writeBoolean(source.disk().growable());
      Optional<Geometry> geometry = source.disk().geometry();
      wire.out.writeBoolean(geometry.isPresent());
      if (geometry.isPresent()) {
        wire.out.writeInt(geometry.get().cylinders());
        wire.out.writeInt(geometry.get().heads());
        wire.out.writeInt(geometry.get().sectorsPerTrack());
      }
      return source.disk().take();
    } finally {
      source.lock().unlock();
    }
  }

  private byte[] read(Snapshots.Snapshot snapshot, long offset, int length) throws IOException {
    source.lock().lock();
    try {
      return snapshot.read(offset, Math.min(length, Wire.LONGEST_READ));
    } finally {
      source.lock().unlock();
    }
  }

  private void drop(Snapshots.@Nullable Snapshot snapshot) {
    source.lock().lock();
    try {
      if (snapshot != null) {
        snapshot.drop();
      }
    } finally {
      source.lock().unlock();
    }
  }

  /** Takes no more callers, since the next mount may get this one's number. */
  void stopListening() {
    try {
      server.close();
      Files.deleteIfExists(socket);
    } catch (IOException harmless) {
      // The next driver with this number replaces the socket.
    }
  }

  /** Tells those who wait. Their connections close only when this process ends. */
  void announce(Report report) {
    for (Wire wire : waiting) {
      try {
        report.writeTo(wire.out);
        wire.out.flush();
      } catch (IOException callerHasGone) {
        // As when an earlier unmount found the folder busy.
      }
    }
  }
}
