package org.retromount.bench;

/** A file system in a race, and the commands that make, mount and unmount its image. */
record Contestant(String name, String image, String mkfs, String mount, String unmount) {
  private static final String IMAGE = "disk.img";

  /** It mounts only block devices, which takes root. */
  static final Contestant EXFAT =
      new Contestant(
          "exfat-fuse",
          IMAGE,
          "truncate -s 256M disk.img; mkfs.exfat disk.img",
          "losetup -f --show disk.img > loop; mount.exfat-fuse $(<loop) mnt",
          "umount mnt; losetup -d $(<loop); while losetup -j disk.img | grep -q .; do :; done");

  static final Contestant FUSEFAT =
      new Contestant(
          "fusefat",
          IMAGE,
          "mkfs.fat -F 16 -C disk.img 262144",
          "fusefat -o rw+ disk.img mnt",
          "fusermount3 -u mnt; sleep 0.2");

  static Contestant ours(String name, String type, String engine) {
    return retromount(name, "\"$R\"", type, "--engine " + engine + " ", IMAGE);
  }

  /** Any build of this program, with an image of its own. The launcher is a shell word. */
  static Contestant build(String side, String launcher, String type) {
    return retromount(side + " " + type, launcher, type, "", side + ".img");
  }

  private static Contestant retromount(
      String name, String launcher, String type, String flags, String image) {
    return new Contestant(
        name,
        image,
        launcher + " mkfs --size 256M --type " + type + " " + image,
        launcher + " mount " + flags + image + " mnt",
        launcher + " unmount mnt");
  }
}
