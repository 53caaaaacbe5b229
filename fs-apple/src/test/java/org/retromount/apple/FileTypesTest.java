package org.retromount.apple;

import static org.assertj.core.api.Assertions.assertThat;
import static org.retromount.apple.TestDisk.ascii;
import static org.retromount.apple.TestDisk.copy;
import static org.retromount.apple.TestDisk.faultOf;
import static org.retromount.testing.Model.content;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.retromount.testing.Model;
import org.retromount.tree.FileTree;
import org.retromount.volume.Fault;
import org.retromount.volume.Node;
import org.retromount.volume.Permissions;

/** How files get their types, and keep type and slot under the tools that replace them. */
@ParameterizedClass
@ValueSource(strings = {"prodos", "dos33"})
final class FileTypesTest {
  private static final String TYPE = "user.prodos.file_type";
  private static final String AUX = "user.prodos.aux_type";
  private static final List<String> NAMES = List.of("FIRST#062000", "HELLO#FC0801", "LAST#040000");
  private static final byte[] NEW = content(9, 1500);

  @Parameter String format;

  private TestDisk disk;
  private FileTree tree;

  /** A free slot before the files tempts a new version away from its place. */
  @BeforeEach
  void populate() throws IOException {
    disk = TestDisk.blank(format);
    tree = disk.open();
    tree.writeAll("GAP", new byte[1]);
    for (String name : NAMES) {
      tree.writeAll(name, content(1, 700));
    }
    tree.delete("GAP");
    tree = disk.open();
  }

  private void assertReplacedInPlace() throws IOException {
    assertThat(disk.typedNames()).isEqualTo(NAMES);
    assertThat(disk.open().readAll("HELLO")).isEqualTo(NEW);
    assertThat(disk.check()).isEmpty();
  }

  @Test
  void filesAreListedPlainlyWithTheirTypesAsAttributes() throws IOException {
    assertThat(TestDisk.names(tree, "/")).containsExactly("FIRST", "HELLO", "LAST");
    Map<String, byte[]> attributes = tree.volume().attributes(tree.get("HELLO"));
    assertThat(attributes.get(TYPE)).isEqualTo(ascii("FC"));
    assertThat(attributes.get(AUX)).isEqualTo(ascii("0801"));
  }

  @Test
  void fileWithNeitherTagNorAttributeIsBinary() throws IOException {
    tree.writeAll("PLAIN", NEW);
    assertThat(disk.typedNames()).contains("PLAIN#060000");
  }

  @Test
  void tagMayBeInSmallLettersAndBeforeAnExtension() throws IOException {
    tree.writeAll("PIC#06a0ff.bin", NEW);
    assertThat(tree.readAll("PIC#06a0ff.bin")).isEqualTo(NEW);
    assertThat(disk.typedNames()).contains("PIC#06A0FF");
  }

  @Test
  void backupOfATypedNameIsNotTheFileItself() throws IOException {
    assertThat(tree.find("LAST#040000.bak")).isEmpty();
    assertThat(tree.find("LAST#040000.tmp")).isEmpty();
  }

  @Test
  void copyOverKeepsTypeAndSlot() throws IOException {
    copy(tree, "HELLO", NEW);
    assertReplacedInPlace();
  }

  @ParameterizedTest
  @CsvSource({
    "sedAb3xYz, HELLO",
    ".HELLO.Ab3xYz, HELLO",
    ".HELLO#FC0801.Ab3xYz, HELLO#FC0801",
    "HELLO#FC0801.tmp, HELLO#FC0801"
  })
  void renameOverKeepsTypeAndSlot(String temporary, String name) throws IOException {
    copy(tree, temporary, NEW);
    tree.rename(temporary, name);
    assertReplacedInPlace();
  }

  @ParameterizedTest
  @ValueSource(strings = {"HELLO", "HELLO#FC0801"})
  void saveByWayOfABackupKeepsTypeAndSlot(String name) throws IOException {
    copy(tree, "." + name + ".swp", new byte[4096]);
    tree.rename(name, name + "~");
    copy(tree, name, NEW);
    tree.delete(name + "~");
    tree.delete("." + name + ".swp");
    assertReplacedInPlace();
  }

  @Test
  void removingAndAtOnceRemakingKeepsTypeAndSlot() throws IOException {
    tree.delete("HELLO");
    copy(tree, "HELLO", NEW);
    assertReplacedInPlace();
  }

  @Test
  void nameThatWasGivenUpEarlierCarriesNothing() throws IOException {
    tree.delete("HELLO");
    copy(tree, "OTHER", NEW);
    copy(tree, "HELLO", NEW);
    assertThat(disk.typedNames()).contains("HELLO#060000");
  }

  @Test
  void newVersionBesideAKeptBackupKeepsTheType() throws IOException {
    copy(tree, "sedAb3xYz", NEW);
    tree.rename("HELLO", "HELLO.BAK");
    tree.rename("sedAb3xYz", "HELLO");
    assertThat(disk.typedNames()).contains("HELLO#FC0801", "HELLO.BAK#FC0801");
    assertThat(disk.open().readAll("HELLO")).isEqualTo(NEW);
  }

  @Test
  void typedFileRenamedOverAnotherBringsItsOwnType() throws IOException {
    tree.rename("LAST", "FIRST");
    assertThat(disk.typedNames()).containsExactly("FIRST#040000", "HELLO#FC0801");
  }

  @Test
  void anotherTagReplacesTheFileInItsSlot() throws IOException {
    copy(tree, "HELLO#060300", NEW);
    copy(tree, ".FIRST#040000.Ab3xYz", NEW);
    tree.rename(".FIRST#040000.Ab3xYz", "FIRST#040000");
    assertThat(disk.typedNames()).containsExactly("FIRST#040000", "HELLO#060300", "LAST#040000");
    assertThat(disk.open().readAll("HELLO")).isEqualTo(NEW);
    assertThat(disk.open().readAll("FIRST")).isEqualTo(NEW);
    assertThat(disk.check()).isEmpty();
  }

  @Test
  void anotherTagDoesNotGetRoundALock() throws IOException {
    tree.setPermissions(tree.get("HELLO"), new Permissions(false, false));
    assertThat(faultOf(() -> copy(tree, "HELLO#060300", NEW))).isEqualTo(Fault.WRITE_PROTECTED);
    assertThat(tree.readAll("HELLO")).isEqualTo(content(1, 700));
  }

  @Test
  void newTypeKeepsTheContent() throws IOException {
    tree.rename("LAST", "LAST#064000");
    tree.setAttribute(tree.get("FIRST"), TYPE, ascii("txt"));
    tree.setAttribute(tree.get("FIRST"), AUX, null);
    tree.setAttribute(tree.get("HELLO"), TYPE, new byte[] {6});
    tree.setAttribute(tree.get("HELLO"), AUX, ascii("$300"));
    assertThat(disk.typedNames()).containsExactly("FIRST#040000", "HELLO#060300", "LAST#064000");
    assertThat(Model.of(disk.open()).files().values()).containsOnly(content(1, 700));
    assertThat(disk.check()).isEmpty();
  }

  @Test
  void badAttributeIsRefusedAndChangesNothing() throws IOException {
    byte[] before = disk.bytes.clone();
    Node file = tree.get("FIRST");
    assertThat(faultOf(() -> tree.setAttribute(file, TYPE, ascii("100")))).isEqualTo(Fault.INVALID);
    assertThat(faultOf(() -> tree.setAttribute(file, AUX, ascii("zz")))).isEqualTo(Fault.INVALID);
    assertThat(faultOf(() -> tree.setAttribute(file, "user.x", NEW))).isEqualTo(Fault.UNSUPPORTED);
    assertThat(disk.bytes).isEqualTo(before);
  }

  @Test
  void typedNamesCarryEverythingToAnotherDisk() throws IOException {
    TestDisk other = TestDisk.blank(format);
    TestDisk.copyAll(disk.open(TestDisk.TYPED), other.open(), "");
    Model.of(disk.open(TestDisk.TYPED)).assertMatches(Model.of(other.open(TestDisk.TYPED)));
    assertThat(other.typedNames()).isEqualTo(NAMES);
  }
}
