package org.retromount.emu;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.retromount.block.BlockDevice;
import org.retromount.block.Geometry;
import org.retromount.volume.Usage;

/** The disk as the guest sees it. It notes which files own what is read. */
public final class Drive implements BlockDevice {
  private static final int SECTOR = 512;
  private static final int MAX_RANGES = 100_000;

  private final BlockDevice device;
  private final Usage usage;
  private final @Nullable Consumer<String> trace;
  private final Set<String> files = new LinkedHashSet<>();
  private final List<BootResult.Range> ranges = new ArrayList<>();
  private Optional<String> lastFile = Optional.empty();
  private Optional<String> lastOwner = Optional.empty();
  private long transfers;

  Drive(BlockDevice device, Usage usage, @Nullable Consumer<String> trace) {
    this.device = device;
    this.usage = usage;
    this.trace = trace;
  }

  /** Returns who owned which bytes when the boot began. */
  public Usage usage() {
    return usage;
  }

  /** Returns the paths of the files read so far, in order of first reading. */
  public List<String> filesRead() {
    return List.copyOf(files);
  }

  /** Returns the path of the file that was read last. */
  public Optional<String> lastFile() {
    return lastFile;
  }

  /** Returns the owner of what was read last, be it a file, a directory or a system area. */
  public Optional<String> lastOwner() {
    return lastOwner;
  }

  /** Returns how many reads and writes there have been, as a sign of progress. */
  public long transfers() {
    return transfers;
  }

  /** Returns the same contents without the notes, for the machine's own looks at the disk. */
  public BlockDevice unwatched() {
    return device;
  }

  /** Notes a file that firmware read for the guest through a volume. */
  public void noteFile(String path) {
    transfers++;
    if (trace != null) {
      trace.accept("read " + path);
    }
    if (files.add(path)) {
      for (Usage.Region region : usage.regions()) {
        if (region.owner().equals(path)) {
          noteRange(region.offset(), region.length());
        }
      }
    }
    lastFile = Optional.of(path);
    lastOwner = lastFile;
  }

  List<BootResult.Range> ranges() {
    return List.copyOf(ranges);
  }

  @Override
  public void read(long offset, ByteBuffer into) throws IOException {
    int length = into.remaining();
    device.read(offset, into);
    transfers++;
    noteRange(offset, length);
    List<Usage.Region> regions = usage.within(offset, length);
    for (Usage.Region region : regions) {
      lastOwner = Optional.of(region.owner());
      if (region.kind() == Usage.Kind.FILE) {
        files.add(region.owner());
        lastFile = lastOwner;
      }
    }
    if (trace != null) {
      List<String> owners = regions.stream().map(Usage.Region::owner).distinct().toList();
      String line = "read sector " + offset / SECTOR + " (" + length + " bytes)";
      trace.accept(owners.isEmpty() ? line : line + " of " + String.join(", ", owners));
    }
  }

  private void noteRange(long offset, long length) {
    BootResult.Range last = ranges.isEmpty() ? null : ranges.get(ranges.size() - 1);
    if (last != null && last.offset() + last.length() == offset) {
      ranges.set(ranges.size() - 1, new BootResult.Range(last.offset(), last.length() + length));
    } else if (ranges.size() < MAX_RANGES) {
      ranges.add(new BootResult.Range(offset, length));
    }
  }

  @Override
  public void write(long offset, ByteBuffer from) throws IOException {
    transfers++;
    if (trace != null) {
      trace.accept("write sector " + offset / SECTOR + " (" + from.remaining() + " bytes)");
    }
    device.write(offset, from);
  }

  @Override
  public long size() {
    return device.size();
  }

  @Override
  public void sync() {}

  @Override
  public boolean readOnly() {
    return false;
  }

  @Override
  public boolean growable() {
    return device.growable();
  }

  @Override
  public Optional<Geometry> geometry() {
    return device.geometry();
  }
}
