package org.retromount.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

/** Whole processes, from their start to their result. */
final class StartUp {
  private static final int ROUNDS = 15;
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin/java").toString();
  private static final String FREEDOS = "freedos.boot.disk.360K.img";
  private static final String US = "retromount";
  private static final String THEM = "yardstick";

  private final Shell shell;
  private final Results results = new Results();
  private final String classPath;

  StartUp(Shell shell) {
    this.shell = shell;
    this.classPath = "yardsticks.jar:" + shell.launcher.resolveSibling("../lib/retromount.jar");
  }

  void compare() throws IOException {
    prepare();
    for (int round = 0; round < ROUNDS; round++) {
      results.add("mount", US, shell.time(retromount("mount", "disk.img", "mnt")));
      shell.run(retromount("unmount", "mnt"));
      results.add("mount", THEM, bareMount("-XX:SharedArchiveFile=bare.jsa", "-Xshare:on"));
      race("ls", "ls", "disk.img");
      race("boot the sample system", "boot", "disk.img");
      if (Files.exists(real("pico.ide"))) {
        race("boot Elf/OS 4.1.0", "boot", real("pico.ide").toString());
      }
      if (Files.exists(real(FREEDOS)) && round < 5) {
        results.add("boot FreeDOS", US, shell.time(retromount("boot", "" + real(FREEDOS))));
        results.add("boot FreeDOS", THEM, qemu());
      }
    }
    results.print();
    judge("mount", "bare jnr-fuse", 1.5);
    judge("ls", "hello world", 6);
    judge("boot the sample system", "hello world", 6);
    if (Files.exists(real("pico.ide")) && Files.exists(real(FREEDOS))) {
      judge("boot Elf/OS 4.1.0", "hello world", 6);
      judge("boot FreeDOS", "QEMU", 1);
    } else {
      System.out.println("real systems were not booted; set RETROMOUNT_REAL_IMAGES");
    }
  }

  private void judge(String work, String yardstick, double target) {
    Results.judge(
        work + " / " + yardstick, results.median(work, US) / results.median(work, THEM), target);
  }

  private static Path real(String name) {
    return Path.of(System.getenv().getOrDefault("RETROMOUNT_REAL_IMAGES", "/nonexistent"), name);
  }

  private void prepare() throws IOException {
    shell.run("rm -f disk.img; \"$R\" mkfs --type elfos disk.img; \"$R\" sys disk.img --sample");
    try (JarOutputStream jar =
        new JarOutputStream(Files.newOutputStream(shell.work.resolve("yardsticks.jar")))) {
      for (Class<?> type : List.of(Hello.class, BareFuse.class)) {
        jar.putNextEntry(new JarEntry(type.getName().replace('.', '/') + ".class"));
        try (InputStream in = type.getResourceAsStream(type.getSimpleName() + ".class")) {
          in.transferTo(jar);
        }
      }
    }
    bareMount("-XX:DumpLoadedClassList=bare.list");
    shell.run(
        List.of(
            JAVA,
            "-Xshare:dump",
            "-XX:SharedClassListFile=bare.list",
            "-XX:SharedArchiveFile=bare.jsa",
            "-cp",
            classPath));
  }

  private void race(String work, String... arguments) throws IOException {
    results.add(work, US, shell.time(retromount(arguments)));
    results.add(
        work, THEM, shell.time(List.of(JAVA, "-cp", "yardsticks.jar", Hello.class.getName())));
  }

  private List<String> retromount(String... arguments) {
    List<String> words = new ArrayList<>(List.of(shell.launcher.toString()));
    words.addAll(List.of(arguments));
    return words;
  }

  /** The yardstick gets the JVM flags that make our own start faster. */
  private double bareMount(String... flags) throws IOException {
    List<String> words = new ArrayList<>(List.of(JAVA, "-XX:TieredStopAtLevel=1"));
    words.addAll(List.of(flags));
    words.addAll(List.of("-XX:+UseSerialGC", "-XX:-UsePerfData", "-cp", classPath));
    words.addAll(List.of(BareFuse.class.getName(), "mnt"));
    Object hostDevice = Files.getAttribute(shell.work, "unix:dev");
    long start = System.nanoTime();
    Process bare = shell.command(words).start();
    while (Files.getAttribute(shell.work.resolve("mnt"), "unix:dev").equals(hostDevice)) {
      if (!bare.isAlive()) {
        throw new IOException(new String(bare.getInputStream().readAllBytes(), ISO_8859_1));
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
    }
    double seconds = Shell.secondsSince(start);
    shell.run("fusermount3 -u mnt");
    bare.onExit().join();
    return seconds;
  }

  /** Without graphics, QEMU's BIOS copies the screen to standard output. */
  private double qemu() throws IOException {
    String drive = "if=floppy,format=raw,snapshot=on,file=" + real(FREEDOS);
    long start = System.nanoTime();
    Process qemu =
        shell
            .command(
                List.of(
                    "timeout",
                    "60",
                    "qemu-system-i386",
                    "-nic",
                    "none",
                    "-nographic",
                    "-boot",
                    "a",
                    "-drive",
                    drive))
            .start();
    try (InputStream screen = qemu.getInputStream()) {
      StringBuilder text = new StringBuilder();
      while (text.indexOf("A:\\>") < 0) {
        int next = screen.read();
        if (next < 0) {
          throw new IOException("QEMU showed no prompt: " + text);
        }
        text.append((char) next);
      }
      return Shell.secondsSince(start);
    } finally {
      qemu.destroy();
      qemu.onExit().join();
    }
  }
}
