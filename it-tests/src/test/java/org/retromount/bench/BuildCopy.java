package org.retromount.bench;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Copies the built program into the benchmark's folder, and returns the copy's launcher. The checks
 * are cut out of a copy because the program itself must have no way to turn them off.
 */
final class BuildCopy {
  private static final String WATCHED_FILE = "org/retromount/store/internal/file/WatchedFile";
  private static final String FILE_DEVICE = "org/retromount/store/internal/file/FileDevice";
  private static final String MOUNTED_DISK = "org/retromount/live/MountedDisk";
  private static final String TRANSFER = "(JLjava/nio/ByteBuffer;)V";

  private BuildCopy() {}

  static String whole(Shell shell) throws IOException {
    copy(shell, "whole");
    return withArchive(shell, "whole");
  }

  /** The copy reads and writes its image straight through, and never looks at the file. */
  static String withoutImageChecks(Shell shell) throws IOException {
    copy(shell, "blind");
    Consumer<MethodVisitor> nothing = unused -> {};
    try (FileSystem jar =
        FileSystems.newFileSystem(shell.work.resolve("blind/lib/retromount.jar"))) {
      replaceMethods(
          jar.getPath(WATCHED_FILE + ".class"),
          Map.of(
              "read" + TRANSFER,
              handToFile("read"),
              "write" + TRANSFER,
              handToFile("write"),
              "watch()V",
              nothing,
              "look()V",
              nothing));
      replaceMethods(jar.getPath(MOUNTED_DISK + ".class"), Map.of("beforeRequest()V", nothing));
    }
    return withArchive(shell, "blind");
  }

  private static void copy(Shell shell, String folder) throws IOException {
    shell.run("rm -rf " + folder + "; cp -r \"${R%/*/*}\" " + folder);
  }

  private static String withArchive(Shell shell, String folder) throws IOException {
    String launcher = folder + "/bin/retromount";
    shell.run(launcher + " --make-class-archive");
    return launcher;
  }

  private static Consumer<MethodVisitor> handToFile(String method) {
    return code -> {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.visitFieldInsn(Opcodes.GETFIELD, WATCHED_FILE, "file", "L" + FILE_DEVICE + ";");
      code.visitVarInsn(Opcodes.LLOAD, 1);
      code.visitVarInsn(Opcodes.ALOAD, 3);
      code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, FILE_DEVICE, method, TRANSFER, false);
    };
  }

  /** Gives new bodies to void methods, which are named with their descriptors. */
  private static void replaceMethods(Path classFile, Map<String, Consumer<MethodVisitor>> bodies)
      throws IOException {
    Map<String, Consumer<MethodVisitor>> left = new HashMap<>(bodies);
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    ClassVisitor replacer =
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] thrown) {
            MethodVisitor code = super.visitMethod(access, name, descriptor, signature, thrown);
            Consumer<MethodVisitor> body = left.remove(name + descriptor);
            if (body == null) {
              return code;
            }
            code.visitCode();
            body.accept(code);
            code.visitInsn(Opcodes.RETURN);
            code.visitMaxs(0, 0);
            code.visitEnd();
            return null;
          }
        };
    new ClassReader(Files.readAllBytes(classFile)).accept(replacer, 0);
    if (!left.isEmpty()) {
      throw new IOException(classFile + " no longer has " + left.keySet());
    }
    Files.write(classFile, writer.toByteArray());
  }
}
