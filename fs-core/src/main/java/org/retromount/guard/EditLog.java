package org.retromount.guard;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.retromount.block.BlockDevice;
import org.retromount.block.Devices;
import org.retromount.volume.Fault;
import org.retromount.volume.Limits;
import org.retromount.volume.VolumeException;

/**
 * The overlay file: a header, then every write in order. Each record's checksum takes in the one
 * before it, so that whatever a crash leaves reads as the first so many writes.
 */
final class EditLog {
  static final int MAX_RECORD = 1 << 17;

  /** Bounds the index at about 45 MB. One more write can split one extent into three. */
  static final int MAX_EXTENTS = 500_000;

  private static final byte[] MAGIC = "RMEDITS\032".getBytes(US_ASCII);
  private static final int VERSION = 1;
  private static final int VERSION_AT = 8;
  private static final int FINGERPRINT = 12;
  private static final int SYNCED = 20;
  private static final int HEADER_SUM = 28;
  private static final int HEADER = 32;

  /** The header has a sector to itself, so that rewriting it can tear no record. */
  private static final int FIRST_RECORD = 512;

  private static final int SUM = 0;
  private static final int LENGTH = 4;
  private static final int OFFSET = 8;
  private static final int RECORD_HEADER = 16;

  private final BlockDevice file;
  private final long fingerprint;
  private final EditIndex index = new EditIndex();
  private final ByteBuffer buffer = ByteBuffer.allocate(MAX_RECORD + 2 * RECORD_HEADER);
  private long end = FIRST_RECORD;
  private long synced = FIRST_RECORD;
  private int lastSum;

  private EditLog(BlockDevice file, long fingerprint) {
    this.file = file;
    this.fingerprint = fingerprint;
  }

  /** Starts a log in an empty file, for the image that has this fingerprint. */
  static EditLog create(BlockDevice file, long fingerprint) throws IOException {
    EditLog log = new EditLog(file, fingerprint);
    file.write(0, Arrays.copyOf(log.header(), FIRST_RECORD));
    return log;
  }

  /** Reads a log up to its first incomplete record. A refusal's message lacks only a subject. */
  static EditLog replay(BlockDevice file) throws IOException {
    ByteBuffer header = ByteBuffer.wrap(file.read(0, HEADER));
    if (!Arrays.equals(header.array(), 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw new VolumeException(Fault.DAMAGED, "is no file of edits");
    }
    if (header.getInt(VERSION_AT) != VERSION) {
      String version = Integer.toUnsignedString(header.getInt(VERSION_AT));
      throw new VolumeException(
          Fault.UNSUPPORTED, "has format version " + version + ", which needs a newer retromount");
    }
    EditLog log = new EditLog(file, header.getLong(FINGERPRINT));
    log.synced = header.getLong(SYNCED);
    if (!Arrays.equals(header.array(), log.header())) {
      throw new VolumeException(Fault.DAMAGED, "has a damaged header");
    }
    while (log.readRecord()) {
      if (log.index.count() > MAX_EXTENTS + 2) {
        throw new VolumeException(Fault.DAMAGED, "has more than " + MAX_EXTENTS + " pieces");
      }
    }
    if (log.end < log.synced) {
      throw new VolumeException(Fault.DAMAGED, "is damaged at byte " + log.end);
    }
    return log;
  }

  private byte[] header() {
    ByteBuffer header = ByteBuffer.allocate(HEADER).put(MAGIC).putInt(VERSION_AT, VERSION);
    header.putLong(FINGERPRINT, fingerprint).putLong(SYNCED, synced);
    CRC32C sum = new CRC32C();
    sum.update(header.array(), 0, HEADER_SUM);
    return header.putInt(HEADER_SUM, (int) sum.getValue()).array();
  }

  private boolean readRecord() throws IOException {
    file.read(end, buffer.clear().limit(RECORD_HEADER));
    int stored = buffer.getInt(SUM);
    int length = buffer.getInt(LENGTH);
    long offset = buffer.getLong(OFFSET);
    if (length <= 0 || length > MAX_RECORD || offset < 0 || offset > Limits.IMAGE_BYTES - length) {
      return false;
    }
    file.read(end + RECORD_HEADER, buffer.limit(RECORD_HEADER + length));
    if (end + RECORD_HEADER + length > file.size() || sum(length) != stored) {
      return false;
    }
    accept(offset, length, stored);
    return true;
  }

  /** Sums the record in the buffer, with the sum before it in the place of its own. */
  private int sum(int length) {
    CRC32C sum = new CRC32C();
    sum.update(buffer.putInt(SUM, lastSum).array(), 0, RECORD_HEADER + length);
    return (int) sum.getValue();
  }

  private void accept(long offset, int length, int sum) {
    index.put(offset, length, end + RECORD_HEADER);
    end += RECORD_HEADER + length;
    lastSum = sum;
  }

  /** Appends one write of 1 to {@link #MAX_RECORD} bytes. One that fails leaves no trace. */
  void append(long offset, ByteBuffer bytes) throws IOException {
    int length = bytes.remaining();
    buffer
        .clear()
        .putInt(LENGTH, length)
        .putLong(OFFSET, offset)
        .position(RECORD_HEADER)
        .put(bytes);
    int sum = sum(length);
    // An empty header ends the log, whatever an earlier crash left further on.
    Devices.fillWithZeros(buffer.putInt(SUM, sum).limit(buffer.position() + RECORD_HEADER));
    file.write(end, buffer.flip());
    accept(offset, length, sum);
  }

  /** Forces the log to stable storage, then notes how far a later reader must find it sound. */
  void sync() throws IOException {
    file.sync();
    if (synced != end) {
      synced = end;
      file.write(0, header());
    }
  }

  void read(long position, ByteBuffer into) throws IOException {
    file.read(position, into);
  }

  EditIndex index() {
    return index;
  }

  long length() {
    return end;
  }

  long fingerprint() {
    return fingerprint;
  }
}
