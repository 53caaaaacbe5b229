package org.retromount.emu;

import java.util.List;
import java.util.Optional;

/**
 * What a boot showed.
 *
 * @param reason one line that says where the boot stopped
 * @param console what the guest printed, with no control character but LF and tab
 * @param filesRead the paths that own the sectors read, in order of first reading
 * @param reads the ranges read from the disk, in order
 * @param verification present if files were verified
 * @param screenshot a PNG file, if one was asked for
 */
public record BootResult(
    Verdict verdict,
    String machine,
    String reason,
    String console,
    long instructions,
    List<String> filesRead,
    List<Range> reads,
    Optional<Verification> verification,
    Optional<byte[]> screenshot) {
  /** A run of bytes on the disk. */
  public record Range(long offset, long length) {}

  /**
   * What the guest's kernel made of the files.
   *
   * @param checked how many files were tried
   * @param different the paths whose bytes differ from the driver's
   * @param unreadable the paths that the kernel could not open or read
   */
  public record Verification(int checked, List<String> different, List<String> unreadable) {}
}
