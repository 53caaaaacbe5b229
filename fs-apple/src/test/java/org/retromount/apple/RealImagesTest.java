package org.retromount.apple;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.testing.Model;
import org.retromount.testing.RealImages;
import org.retromount.tree.FileTree;
import org.retromount.volume.Format;
import org.retromount.volume.Node;

/** Disks that Apple's systems wrote. */
final class RealImagesTest {
  private static final String MASTER = "DOS 3.3 System Master - 680-0210-A.dsk";

  private static TestDisk load(String name) throws IOException {
    Format format = name.equals(MASTER) ? new Dos33Format() : new ProdosFormat();
    return new TestDisk(format, RealImages.bytes(name));
  }

  @ParameterizedTest
  @CsvSource({"ProDOS_2_4_3.po, prodos, po, 17, /QUIT.SYSTEM", MASTER + ", dos33, do, 19, /HELLO"})
  void systemDiskReadsAsAppleCommanderReadsIt(
      String name, String type, String order, int files, String program) throws IOException {
    TestDisk disk = load(name);
    Model ours = Model.of(disk.open());
    Model theirs = AppleCommander.read(AppleCommander.open(disk.bytes, type, order));
    assertThat(ours.files()).hasSize(files);
    assertThat(disk.open().volume().describe().bootDependsOn()).endsWith(program);
    theirs.assertMatches(ours);
  }

  @Test
  void holesAndCaseBitsAreRead() throws IOException {
    FileTree tree = load("simple-sparse.po").open();
    assertThat(tree.volume().describe().label()).isEqualTo("Simple.Sparse");
    Node file = tree.get("SPARSE/MAX.SEEDLING");
    assertThat(file.name()).isEqualTo("Max.Seedling");
    assertThat(file.size()).isEqualTo(16_777_215);
  }

  @Test
  void bothForksAreRead() throws IOException {
    FileTree tree = load("extended.do").open();
    assertThat(tree.readAll("Helvetica#C80001r")).hasSize(112_602);
    assertThat(tree.readAll("ExtText")).hasSize(226);
    assertThat(tree.readAll("ExtText#040000r")).hasSize(60);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ProDOS_2_4_3.po", MASTER, "simple-sparse.po", "extended.do"})
  void copyOutAndBackLosesNothing(String name) throws IOException {
    TestDisk original = load(name);
    assertThat(original.check()).isEmpty();
    TestDisk disk = load(name);
    TestDisk.copyAll(original.open(TestDisk.TYPED), disk.open(TestDisk.TYPED), "");
    assertThat(disk.typedNames()).isEqualTo(original.typedNames());
    Model.of(original.open(TestDisk.TYPED)).assertMatches(Model.of(disk.open(TestDisk.TYPED)));
    assertThat(disk.check()).isEmpty();
  }
}
