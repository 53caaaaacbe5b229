package org.retromount.fat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.retromount.chain.Chain;
import org.retromount.chain.Extents;
import org.retromount.volume.VolumeException;

/**
 * Keeps a disk bootable when a system file is replaced, whether by writing over it, by renaming
 * over it, or by deleting it or renaming it away and making it anew.
 */
final class Homes {
  /** No boot code loads more than this, so a larger file of such a name is an ordinary one. */
  private static final int MAX_BYTES = 8 << 20;

  private final Clusters storage;
  private final FatDirectory root;
  private final FileWriter writer;
  private final List<Home> homes = new ArrayList<>();

  Homes(Survey survey, FileWriter writer) throws IOException {
    this.storage = survey.storage;
    this.root = survey.root.directory();
    this.writer = writer;
    for (SystemFile kind : SystemFile.values()) {
      FatNode file = kind.on(survey);
      if (!survey.layout.isAtari() && (file != null || kind.isWantedBy(survey))) {
        homes.add(new Home(survey, kind, file));
      }
    }
  }

  /** Returns the home that goes with a name in a directory, if there is one. */
  @Nullable Home at(@Nullable FatDirectory directory, String name) {
    for (int i = 0; root.equals(directory) && i < homes.size(); i++) {
      if (homes.get(i).kind.fileName.equalsIgnoreCase(name)) {
        return homes.get(i);
      }
    }
    return null;
  }

  /** Gives a system file the clusters that it needs for a new size, or fails. */
  void reserve(FatNode file, long size) throws IOException {
    Home home = at(file.parent, file.name);
    if (home != null && size <= MAX_BYTES) {
      Extents own = file.chain(storage).units();
      int count = (int) storage.layout.clustersFor(size);
      if (count > own.count() && !home.isFreeFrom(own.count())) {
        try {
          settle(file, home, home.route(count, own, new Extents()));
        } catch (VolumeException refusal) {
          restore(file, home);
          throw refusal;
        }
      }
    }
  }

  /** cp empties a file before it shows how large the new one is, so the old is kept for a while. */
  void emptying(FatNode file) throws IOException {
    Home home = at(file.parent, file.name);
    if (home != null && file.size() > 0 && file.size() <= MAX_BYTES) {
      home.previous = new Home.Version(file.entry.copy(), contentOf(file));
    }
  }

  /** Takes the new versions as final, since the files may have been closed. */
  void flushed() {
    for (Home home : homes) {
      if (home.tenant != null && home.tenant.size() > 0) {
        home.previous = null;
      }
    }
  }

  private void restore(FatNode file, Home home) throws IOException {
    Home.Version old = home.previous;
    home.previous = null;
    if (old != null) {
      writer.truncate(file, 0);
      reserve(file, old.entry().size());
      writer.write(file, 0, old.content());
      old.entry().modified().ifPresent(file.entry::setModified);
      file.entry.setAttributes(old.entry().attributes());
      writer.commit(file);
    }
  }

  private ByteBuffer contentOf(FatNode file) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate((int) file.size());
    writer.read(file, 0, bytes);
    return bytes.flip();
  }

  /** Keeps other files out of what a system file has just given up. */
  void shrunk(FatNode file) throws IOException {
    for (Home home : homes) {
      if (file.equals(home.tenant)) {
        storage.hold(home.clusters);
      }
    }
  }

  /** Gives a file, new or from elsewhere, the name, the slot and the clusters of a system file. */
  void moveIn(FatNode file, Home home) throws IOException {
    FatNode tenant = home.tenant;
    if (tenant != null && !tenant.equals(file)) {
      evict(tenant, home);
    }
    Home.Route route = routeFor(file, home, new Extents());
    if (route != null) {
      settle(file, home, route);
    }
    FatNames.Stored name = root.spell(home.kind.fileName, file);
    file.entry.set(home.attributes & ~Dirent.READ_ONLY, true);
    if (root.equals(file.parent) && (file.slot == home.slot || home.kind.isOs2())) {
      root.rename(file, name);
    } else {
      if (!home.kind.isOs2() && (home.proven || root.labelSlot == home.slot)) {
        root.vacate(home.slot, SystemFile.MSDOS.slot + 1);
      }
      root.add(file, name, home.slot);
    }
    home.welcome(file);
  }

  /** The old version lives on under another name, and has to make room. */
  private void evict(FatNode tenant, Home home) throws IOException {
    Extents own = tenant.clusters(storage);
    if (!home.isFreeFrom(0)
        && at(tenant.parent, tenant.name) == null
        && Home.setOf(own).intersects(Home.setOf(home.clusters))) {
      BitSet open = storage.freeClusters();
      open.andNot(Home.setOf(home.clusters));
      writer.relocate(tenant, storage.pick(open, own.count()));
      storage.hold(home.clusters);
    }
  }

  /**
   * Renames a file over a system file. The entry changes first, so that it always leads to a whole
   * version. The old one, which may still be open, then waits in memory while the new moves in.
   */
  void replace(FatNode old, FatNode file, Home home) throws IOException {
    Home.Route route = old.size() > MAX_BYTES ? null : routeFor(file, home, old.clusters(storage));
    file.entry.set(home.attributes, true);
    root.overwrite(old, file);
    home.welcome(file);
    if (route != null) {
      ByteBuffer bytes = contentOf(old);
      writer.release(old);
      settle(file, home, route);
      storage.hold(home.clusters);
      writer.write(old, 0, bytes);
    }
  }

  private Home.@Nullable Route routeFor(FatNode file, Home home, Extents leaving)
      throws IOException {
    Extents own = file.clusters(storage);
    boolean any = own.count() == 0 || file.size() > MAX_BYTES || home.isFreeFrom(0);
    return any ? null : home.route(own.count(), own, leaving);
  }

  private void settle(FatNode file, Home home, Home.Route route) throws IOException {
    Chain chain = file.chain(storage);
    Extents place = new Extents();
    place.addAll(route.place());
    if (Home.startsWith(place, chain.units())) {
      storage.growBy(chain, place.cut(chain.units().count()));
    } else {
      if (route.detour().count() > 0) {
        writer.relocate(file, route.detour());
      }
      writer.relocate(file, place);
    }
    home.settledIn(route.place());
  }
}
