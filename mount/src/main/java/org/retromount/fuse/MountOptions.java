package org.retromount.fuse;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * How a folder is mounted.
 *
 * @param source what the mount table shows as mounted: the image's path
 * @param umask the mode bits that no entry shows
 * @param flags words from {@link #FLAGS}
 */
public record MountOptions(
    String source, boolean readOnly, long uid, long gid, int umask, List<String> flags) {
  /** The options that are passed to the kernel as they are. */
  public static final Set<String> FLAGS =
      Set.of("allow_other", "allow_root", "default_permissions", "exec", "noexec", "noatime");

  static final String SUBTYPE = "retromount";

  /** Copies the flags, and refuses any that is not listed. */
  public MountOptions {
    flags = List.copyOf(flags);
    if (!FLAGS.containsAll(flags)) {
      throw new IllegalArgumentException("unknown mount flag in " + flags);
    }
  }

  /**
   * Returns libfuse's {@code -o} argument.
   *
   * @param exactNames whether each file has one spelling, and so one inode in the kernel
   */
  String forLibfuse(boolean exactNames) {
    List<String> words = new ArrayList<>(flags);
    words.add("subtype=" + SUBTYPE);
    words.add("fsname=" + source.replace("\\", "\\\\").replace(",", "\\,"));
    words.add(readOnly ? "ro" : "rw");
    words.add("big_writes,max_write=131072,atomic_o_trunc");
    if (flags.contains("allow_other")) {
      words.add("default_permissions");
    }
    // A change through one spelling leaves what the kernel knows of the others out of date.
    words.add(
        exactNames || readOnly
            ? "kernel_cache,attr_timeout=60,entry_timeout=60,negative_timeout=60"
            : "attr_timeout=0,entry_timeout=1,negative_timeout=0");
    return String.join(",", words);
  }
}
