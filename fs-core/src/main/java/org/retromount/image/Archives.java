package org.retromount.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.retromount.block.BlockDevice;
import org.retromount.volume.Fault;
import org.retromount.volume.Printable;
import org.retromount.volume.VolumeException;

/** Unpacks a gzip file, or a zip of one image. A member's name never becomes a path. */
final class Archives {
  static final String GZIP = "\037\213\010";
  static final String ZIP = "PK\003\004";

  private static final int BUFFER = 1 << 16;
  private static final int MAX_MEMBERS = 1000;
  private static final int BEST_DEFLATE_RATIO = 1032;

  /** What collections pack along with an image. */
  private static final List<String> NOTES =
      List.of(
          "/",
          ".txt",
          ".md",
          ".nfo",
          ".diz",
          ".doc",
          ".pdf",
          ".htm",
          ".html",
          ".xml",
          ".jpg",
          ".jpeg",
          ".png",
          ".gif",
          ".md5",
          ".sha1",
          ".sha256",
          ".sfv",
          ".ds_store",
          "readme",
          "read.me",
          "license",
          "copying");

  private Archives() {}

  static BlockDevice gunzip(BlockDevice file, Spool spool) throws IOException {
    ByteBuffer trailer = ByteBuffer.wrap(file.read(Math.max(0, file.size() - 4), 4));
    long declared = Integer.toUnsignedLong(trailer.order(ByteOrder.LITTLE_ENDIAN).getInt());
    // The last bytes of a file that was cut short are noise, and often a size it could not have.
    if (declared / BEST_DEFLATE_RATIO <= file.size()) {
      spool.expect(declared);
    }
    try (InputStream in = new GZIPInputStream(stream(file), BUFFER)) {
      return spool.fill(in);
    } catch (ZipException | EOFException e) {
      throw damaged("gzip", e);
    } catch (StackOverflowError emptyMembers) {
      // Java 17 calls itself once for each member that yields nothing.
      throw new VolumeException(Fault.DAMAGED, "the gzip file has too many parts; use gunzip");
    }
  }

  static BlockDevice unzip(BlockDevice file, Spool spool) throws IOException {
    BlockDevice image = null;
    String imageName = "";
    spool.expect(ZipDirectory.unpackedBytes(file));
    try (ZipInputStream in = new ZipInputStream(stream(file), ISO_8859_1)) {
      int members = 0;
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        if (++members > MAX_MEMBERS) {
          throw notOneImage("more than " + MAX_MEMBERS + " files");
        }
        spool.expect(entry.getSize());
        if (isNote(entry.getName())) {
          spool.skip(in);
        } else if (image == null) {
          image = spool.fill(in);
          imageName = entry.getName();
        } else {
          throw notOneImage("both " + imageName + " and " + entry.getName());
        }
      }
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      throw damaged("zip", e);
    }
    if (image == null) {
      throw notOneImage("no disk image");
    }
    return image;
  }

  private static InputStream stream(BlockDevice file) {
    return new BufferedInputStream(new DeviceInput(file), BUFFER);
  }

  private static boolean isNote(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    for (String ending : NOTES) {
      if (lower.endsWith(ending)) {
        return true;
      }
    }
    return lower.startsWith("__macosx/");
  }

  private static VolumeException notOneImage(String what) {
    return new VolumeException(
        Fault.UNSUPPORTED,
        "the zip holds " + Printable.line(what) + "; unzip it and name one image");
  }

  private static VolumeException damaged(String kind, Exception cause) {
    String why = cause instanceof ZipException ? cause.getMessage() : "cut short or damaged";
    return new VolumeException(
        Fault.DAMAGED,
        "the "
            + kind
            + " file cannot be unpacked ("
            + Printable.line(String.valueOf(why))
            + "); unpack it with another tool, or get another copy");
  }
}
