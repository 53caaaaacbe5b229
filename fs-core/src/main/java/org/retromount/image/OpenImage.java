package org.retromount.image;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/** A host file together with the disk that it holds. */
record OpenImage(HostFile file, Contents contents) implements Closeable {
  static OpenImage read(Path name) throws IOException {
    return unwrap(HostFile.read(name));
  }

  static OpenImage write(Path name) throws IOException {
    return unwrap(HostFile.write(name));
  }

  private static OpenImage unwrap(HostFile file) throws IOException {
    try {
      if (file.device().readOnly()) {
        Recovery.beforeReading(file);
      } else {
        Recovery.beforeWriting(file);
      }
      file.checkSize();
      return new OpenImage(file, Containers.unwrap(file));
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    try (file;
        contents) {
      if (contents.rewrittenOnSync()) {
        contents.device().sync();
      }
    }
  }
}
