package org.retromount.it;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .importPaths(
              Stream.of("fs-core", "fs-elfos", "fs-fat", "fs-apple", "emu", "mount")
                  .map(module -> Retromount.checkout().resolve(module + "/target/classes"))
                  .toList());

  private static final String[] CORE =
      packages("block", "chain", "guard", "image", "tree", "volume");
  private static final String[] DRIVERS = packages("elfos", "fat", "apple");
  private static final String[] PROGRAM = packages("cli", "live", "fuse");

  private static String[] packages(String... names) {
    return Stream.of(names).map(name -> "org.retromount." + name + "..").toArray(String[]::new);
  }

  private static void mayUseOnly(String[] users, String[]... used) {
    String[] allowed =
        Stream.concat(Stream.of(used).flatMap(Stream::of), Stream.of("java..", "org.jspecify.."))
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAnyPackage(users)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed)
        .check(SOURCE);
  }

  @Test
  void theCoreNeedsOnlyJava() {
    mayUseOnly(CORE, CORE);
  }

  @Test
  void aDriverKnowsOnlyTheCore() {
    for (String driver : DRIVERS) {
      mayUseOnly(new String[] {driver}, new String[] {driver}, CORE);
    }
  }

  @Test
  void theEmulatorKnowsNoDriver() {
    mayUseOnly(packages("emu"), packages("emu"), CORE);
  }

  @Test
  void aCpuKnowsNoMachine() {
    mayUseOnly(packages("emu.cpu"), packages("emu.cpu"));
  }

  @Test
  void machinesDoNotKnowEachOther() {
    slices()
        .matching("org.retromount.emu.(elf|pc|atari|apple)..")
        .should()
        .notDependOnEachOther()
        .check(SOURCE);
  }

  @Test
  void onlyTheAdapterKnowsFuse() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages("fuse"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("ru.serce..", "jnr..", "com.kenai..")
        .check(SOURCE);
  }

  @Test
  void theAdapterKnowsNoFormatAndNoImage() {
    String[] jnr = {"ru.serce..", "jnr..", "com.kenai.."};
    mayUseOnly(packages("fuse"), packages("fuse", "tree", "volume"), jnr);
  }

  @Test
  void onlyTheProgramLogsOrParsesArguments() {
    noClasses()
        .that()
        .resideOutsideOfPackages(PROGRAM)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.slf4j..", "ch.qos..", "picocli..")
        .check(SOURCE);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.retromount.(*)..").should().beFreeOfCycles().check(SOURCE);
  }

  @Test
  void everyPackageDeclaresItsNullness() {
    for (var type : SOURCE) {
      assertThat(type.getPackage().isAnnotatedWith(NullMarked.class))
          .as(type.getPackageName())
          .isTrue();
    }
  }
}
