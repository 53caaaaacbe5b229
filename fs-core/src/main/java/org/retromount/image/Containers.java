package org.retromount.image;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.retromount.block.BlockDevice;
import org.retromount.volume.Fault;
import org.retromount.volume.Limits;
import org.retromount.volume.VolumeException;

/** Knows each container by its content, and takes them off one by one. */
final class Containers {
  private static final int HEAD = 512;
  private static final int MAX_ARCHIVES = 2;

  private final HostFile file;
  private final List<String> names = new ArrayList<>();
  private final List<Spool> spools = new ArrayList<>();
  private long start;

  private Containers(HostFile file) {
    this.file = file;
  }

  /** Returns the disk in a file. For the writer, refuses a container that cannot be written. */
  static Contents unwrap(HostFile file) throws IOException {
    Containers containers = new Containers(file);
    boolean done = false;
    try {
      BlockDevice disk = containers.open(file.device());
      done = true;
      List<String> names =
          containers.names.isEmpty() ? List.of("raw") : List.copyOf(containers.names);
      return new Contents(disk, containers.start, names, containers.spools);
    } catch (VolumeException e) {
      throw new VolumeException(e.fault(), file.name() + ": " + e.getMessage());
    } finally {
      for (int i = 0; !done && i < containers.spools.size(); i++) {
        containers.spools.get(i).close();
      }
    }
  }

  private BlockDevice open(BlockDevice data) throws IOException {
    byte[] head = data.read(0, HEAD);
    if (Signature.at(head, 0, Archives.GZIP)) {
      return open(Archives.gunzip(data, spool("gzip", "gunzip")));
    }
    if (Signature.at(head, 0, Archives.ZIP)) {
      return open(Archives.unzip(data, spool("zip", "unzip")));
    }
    if (Signature.at(head, 0, TwoImg.MAGIC)) {
      names.add("2mg");
      start = TwoImg.start(data);
      return TwoImg.open(data);
    }
    if (Signature.at(head, 0, ImdDevice.MAGIC)) {
      checkNotWriting("IMD images are", "convert it to a raw image");
      names.add("imd");
      return ImdDevice.open(data);
    }
    if (Signature.at(head, 0, Msa.MAGIC) && Msa.hasSaneHeader(head)) {
      if (!file.regular() || !Files.isWritable(Sidecars.parent(file.path()))) {
        checkNotWriting("an MSA image in a place that cannot be written is", "copy it elsewhere");
      }
      names.add("msa");
      return new MsaDevice(Msa.read(data), data.readOnly() ? null : file);
    }
    ForeignContainers.refuse(data, head);
    BlockDevice fixed = Vhd.open(data);
    if (fixed != null) {
      names.add("vhd");
      return fixed;
    }
    return data;
  }

  private Spool spool(String name, String tool) throws VolumeException {
    checkNotWriting(name + " files are", "unpack it with " + tool);
    if (spools.size() == MAX_ARCHIVES) {
      throw new VolumeException(
          Fault.UNSUPPORTED, "archives are nested too deeply; unpack the image first");
    }
    names.add(name);
    Spool spool = new Spool(Limits.UNPACKED_BYTES - (spools.isEmpty() ? 0 : spools.get(0).spent()));
    spools.add(spool);
    return spool;
  }

  private void checkNotWriting(String subject, String way) throws VolumeException {
    if (!file.device().readOnly()) {
      throw new VolumeException(Fault.READ_ONLY, subject + " read-only; " + way + " to edit it");
    }
  }
}
