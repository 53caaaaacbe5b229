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

  /** Returns libfuse's {@code -o} argument. */
  String forLibfuse(Spellings spellings) {
    List<String> words = new ArrayList<>(flags);
    words.add("subtype=" + SUBTYPE);
    words.add("fsname=" + source.replace("\\", "\\\\").replace(",", "\\,"));
    words.add(readOnly ? "ro" : "rw");
    words.add("big_writes,max_write=131072,atomic_o_trunc");
    if (flags.contains("allow_other")) {
      words.add("default_permissions");
    }
    double seconds = spellings.watched() ? Spellings.CACHE_MILLIS / 1000.0 : 60;
    words.add("attr_timeout=" + seconds + ",entry_timeout=" + seconds);
    // That a name is free may stop being true through any of its spellings.
    words.add(spellings.watched() ? "negative_timeout=0" : "negative_timeout=60,kernel_cache");
    return String.join(",", words);
  }
}
