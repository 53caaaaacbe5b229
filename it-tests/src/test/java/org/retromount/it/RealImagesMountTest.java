package org.retromount.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.retromount.testing.RealImages;
import org.retromount.testing.Tool;

/** The main job on other people's disks: mount, copy a file in, and boot. */
class RealImagesMountTest {
  @TempDir Path host;

  private Path copy(String name) throws IOException {
    return Files.write(host.resolve(name), Files.readAllBytes(RealImages.path(name)));
  }

  @ParameterizedTest
  @CsvSource({
    "pico.ide,67",
    "vt100-installation.ide,145",
    "single.dsk,97",
    "freedos.boot.disk.360K.img,9",
    "MSDOS330-DISK1.img,37",
    "COMPAQ-DOS110B.img,27",
    "PCDOS330-EMPTY.img,0",
    "MEGAFUN3.MSA,3",
    "hd0.zip,0",
    "ProDOS_2_4_3.po,17",
    "DOS 3.3 System Master - 680-0210-A.dsk,19"
  })
  void readingEverythingChangesNoByte(String name, int entries) throws IOException {
    Path image = copy(name);
    try (Mounted disk = Mounted.mount(image)) {
      assertThat(disk.sh("tar -c . | wc -c > ../size; find . -mindepth 1")).hasLineCount(entries);
      disk.unmount().ok();
    }
    assertThat(image).hasSameBinaryContentAs(RealImages.path(name));
  }

  @ParameterizedTest
  @CsvSource({"pico.ide,type", "vt100-installation.ide,TYPE"})
  void elfosTypesFilesThatCpCopiedIn(String name, String type) throws IOException {
    Path image = copy(name);
    List<Object> boot = new ArrayList<>(List.of("boot", image, "--verify-files"));
    List<String> texts = new ArrayList<>();
    try (Mounted disk = Mounted.mount(image)) {
      for (int size : new int[] {0, 1, 4095, 4096, 4097, 70_000}) {
        StringBuilder text = new StringBuilder();
        while (text.length() < size) {
          text.append('#').append(size).append('-').append(text.length());
        }
        texts.add(text.substring(0, size));
        Files.writeString(host.resolve("f" + size), text.substring(0, size));
        disk.sh("cp ../f" + size + " .");
        boot.addAll(List.of("--send", type + " /f" + size));
      }
      disk.unmount().ok();
    }
    String console = Retromount.run(boot.toArray()).ok();
    assertThat(console).contains("Ready");
    for (String text : texts) {
      assertThat(console).contains("/f" + text.length() + "\n" + text);
    }
  }

  @ParameterizedTest
  @CsvSource({"freedos722.img,0", "MSDOS330-DISK1.img,2", "COMPAQ-DOS110B.img,2"})
  void dosListsAFileThatCpCopiedIn(String name, int questions) throws IOException {
    Path image = copy(name);
    try (Mounted disk = Mounted.mount(image)) {
      disk.sh("echo hello > ../NEWFILE.TXT; cp ../NEWFILE.TXT .");
      disk.unmount().ok();
    }
    List<Object> boot = new ArrayList<>(List.of("boot", image));
    for (int i = 0; i < questions; i++) {
      boot.addAll(List.of("--send", ""));
    }
    boot.addAll(List.of("--send", "dir"));
    assertThat(Retromount.run(boot.toArray()).ok()).containsPattern("NEWFILE +TXT +6");
  }

  @ParameterizedTest
  @CsvSource({
    "single.dsk,os/kernel",
    "freedos.boot.disk.360K.img,KERNEL.SYS",
    "MSDOS330-DISK1.img,COMMAND.COM",
    "ProDOS_2_4_3.po,PRODOS",
    "DOS 3.3 System Master - 680-0210-A.dsk,HELLO"
  })
  void theGuardRefusesToLoseASystemFileAndTakesAHarmlessEdit(String name, String file)
      throws IOException {
    Path image = copy(name);
    try (Mounted disk = Mounted.mount(image, "--guard")) {
      disk.sh("rm -f " + file);
      Tool.Result refusal = disk.unmount();
      assertThat(refusal.exit()).isEqualTo(1);
      assertThat(refusal.err()).containsIgnoringCase("/" + file + " (removed)");
    }
    assertThat(image).hasSameBinaryContentAs(RealImages.path(name));
    Retromount.run("discard", image).ok();
    try (Mounted disk = Mounted.mount(image, "--guard")) {
      disk.sh("echo hello > NOTE");
      assertThat(disk.unmount().ok()).contains("the disk boots");
    }
    assertThat(Images.read(image, "/NOTE")).asString().isEqualTo("hello\n");
  }

  @Test
  void anAtariProgramAgreesWithInfo() throws IOException {
    Path image = Images.blank(host, "atari", "720K");
    try (Mounted disk = Mounted.mount(image)) {
      Files.write(disk.folder.resolve("BOOTSEC.TTP"), RealImages.bytes("bootsec.ttp"));
      disk.unmount().ok();
    }
    String printed = Retromount.run("boot", image, "--run", "BOOTSEC.TTP a").ok();
    String serial = printed.replaceFirst("(?s).*Serial Number: *(\\d+).*", "$1");
    assertThat(Retromount.run("info", image).ok()).containsPattern("Serial number:? +" + serial);
  }

  @Test
  void aDiskWithABootSectorAndNoVolumeIsRefused() throws IOException {
    Path image = copy("cpm68k-demo-0.6.st");
    Tool.Result result = Retromount.run("mount", image, Files.createDirectory(host.resolve("m")));
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.err()).hasLineCount(1).contains("FAT");
    assertThat(image).hasSameBinaryContentAs(RealImages.path("cpm68k-demo-0.6.st"));
  }
}
