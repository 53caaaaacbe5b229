package org.retromount.fuzz;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.retromount.fuzz.Target.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.retromount.block.Range;
import org.retromount.guard.Edits;
import org.retromount.image.GuardedImage;
import org.retromount.image.ImageFile;
import org.retromount.volume.VolumeException;

/** Resumes a damaged overlay, or recovers by a damaged journal. See docs/guard-format.md. */
final class GuardTarget implements Target {
  private static final int FIRST_RECORD = 512;
  private static final int RECORD_HEADER = 16;
  private static final int HEADER_SUM = 28;
  private static final int PIECE = 64;

  /** Where the edits lie. The last lengthens the image. */
  private static final List<Integer> OFFSETS = List.of(100, 1000, 4064);

  private final byte[] original = Seed.filled(4096, 'o');
  private final Seed overlay;
  private final Seed journal;

  GuardTarget() throws IOException {
    try (Scratch scratch = Scratch.create()) {
      Path image = Files.write(scratch.resolve("disk"), original);
      try (GuardedImage guarded = GuardedImage.open(image)) {
        journal = new Seed(journal(guarded.fingerprint()));
      }
      try (Edits edits = Edits.open(image)) {
        for (int offset : OFFSETS) {
          edits.device().write(offset, Seed.filled(PIECE, 'n'));
          edits.device().write(offset + 8, Seed.filled(16, 'm'));
        }
      }
      overlay = new Seed(Files.readAllBytes(GuardedImage.editsPath(image)));
    }
  }

  @Override
  public void run(Recipe recipe) throws IOException {
    try (Scratch scratch = Scratch.create()) {
      if (recipe.oneIn(2)) {
        recover(scratch, recipe);
      } else {
        resume(scratch, recipe);
      }
    }
  }

  private void resume(Scratch scratch, Recipe recipe) throws IOException {
    Path image = Files.write(scratch.resolve("disk"), original);
    boolean sealed = !recipe.oneIn(8);
    if (recipe.oneIn(2)) {
      // A second name makes the commit go through the journal.
      Files.createLink(scratch.resolve("link"), image);
    }
    byte[] log = overlay.damagedFile(recipe);
    Files.write(GuardedImage.editsPath(image), sealed ? seal(log) : log);
    byte[] edited;
    try (Edits edits = Edits.open(image)) {
      for (Range range : edits.changedRanges()) {
        require(range.end() <= edits.device().size(), "a change lies on the disk", range);
      }
      // A commit would make a sparse file of up to 2 TiB, which not every host allows.
      if (edits.device().size() > 1 << 20) {
        return;
      }
      edited = Volumes.bytes(edits.device());
      edits.commit();
    } catch (VolumeException refusal) {
      require(Arrays.equals(Files.readAllBytes(image), original), "a refusal writes nothing");
      throw refusal;
    }
    require(Arrays.equals(Files.readAllBytes(image), edited), "a commit writes what was shown");
  }

  /** Mends the checksums, so that the damage reaches the code behind them. */
  private static byte[] seal(byte[] log) {
    if (log.length < FIRST_RECORD) {
      return log;
    }
    ByteBuffer file = ByteBuffer.wrap(log);
    file.putInt(HEADER_SUM, sum(log, 0, HEADER_SUM));
    int last = 0;
    for (int at = FIRST_RECORD; at + RECORD_HEADER < log.length; ) {
      int length = file.getInt(at + 4);
      if (length <= 0 || length > log.length - at - RECORD_HEADER) {
        break;
      }
      file.putInt(at, last);
      last = sum(log, at, RECORD_HEADER + length);
      file.putInt(at, last);
      at += RECORD_HEADER + length;
    }
    return log;
  }

  private static int sum(byte[] bytes, int offset, int length) {
    CRC32C sum = new CRC32C();
    sum.update(bytes, offset, length);
    return (int) sum.getValue();
  }

  private void recover(Scratch scratch, Recipe recipe) throws IOException {
    int written = recipe.nextByte();
    byte[] cut = original.clone();
    for (int i = 0; i < OFFSETS.size(); i++) {
      int end = OFFSETS.get(i) + PIECE;
      if ((written & (1 << i)) != 0) {
        cut = Arrays.copyOf(cut, Math.max(cut.length, end));
        Arrays.fill(cut, OFFSETS.get(i), end, (byte) 'n');
      }
    }
    Path image = Files.write(scratch.resolve("disk"), cut);
    Files.write(scratch.resolve("disk.retromount-journal"), journal.damagedFile(recipe));
    try {
      ImageFile.read(image).close();
    } finally {
      byte[] now = Files.readAllBytes(image);
      require(
          Arrays.equals(now, cut) || Arrays.equals(now, original),
          "a journal restores the image or leaves it alone");
    }
  }

  private byte[] journal(long fingerprint) {
    ByteBuffer file = ByteBuffer.allocate(44 + OFFSETS.size() * (12 + 2 * PIECE));
    file.put("RMJOURN\032".getBytes(US_ASCII)).putInt(1).putLong(original.length);
    file.putLong(OFFSETS.get(2) + PIECE).putLong(fingerprint).putLong(file.capacity());
    for (int offset : OFFSETS) {
      file.putLong(offset).putInt(PIECE);
      file.put(Arrays.copyOfRange(original, offset, offset + PIECE)).put(Seed.filled(PIECE, 'n'));
    }
    return file.array();
  }
}
