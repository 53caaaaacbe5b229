package org.retromount.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;

/** The container of a new image. Other programs go by a file's extension, so here it counts. */
enum Wrapping {
  RAW("raw", 0),
  TWO_IMG("2mg", TwoImg.HEADER),
  VHD("vhd", 0),
  MSA("msa", 0);

  private final String container;
  private final int start;

  Wrapping(String container, int start) {
    this.container = container;
    this.start = start;
  }

  static Wrapping of(Path name) {
    String lower = name.toString().toLowerCase(Locale.ROOT);
    return switch (lower.substring(Math.max(0, lower.lastIndexOf('.')))) {
      case ".2mg", ".2img" -> TWO_IMG;
      case ".vhd" -> VHD;
      case ".msa" -> MSA;
      default -> RAW;
    };
  }

  String container() {
    return container;
  }

  /** Returns how much room a header needs before the disk. */
  int start() {
    return start;
  }

  /** Turns a file that holds a disk from {@link #start()} to its end into the container. */
  void finish(FileDevice file) throws IOException {
    long size = file.size() - start;
    switch (this) {
      case RAW -> {}
      case TWO_IMG -> file.write(0, TwoImg.headerFor(size));
      case VHD -> file.write(size, Vhd.footerFor(size));
      case MSA -> {
        byte[] packed = Msa.packNew(file);
        file.resize(0);
        file.write(0, packed);
      }
    }
  }
}
