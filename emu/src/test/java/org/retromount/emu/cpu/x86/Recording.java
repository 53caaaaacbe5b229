package org.retromount.emu.cpu.x86;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** One instruction as a real processor ran it, read from a SingleStepTests MOO file. */
final class Recording {
  /** The registers in the order of the file. */
  static final List<String> NAMES =
      List.of(
          "ax", "bx", "cx", "dx", "cs", "ss", "ds", "es", "sp", "bp", "si", "di", "ip", "flags");

  final Map<String, Integer> before = new HashMap<>();
  final Map<String, Integer> after = new HashMap<>();
  final Map<Integer, Integer> memoryBefore = new HashMap<>();
  final Map<Integer, Integer> memoryAfter = new HashMap<>();
  String name = "";
  byte[] code = {};

  /** The exception that the 80286 took, or -1. The 8086's files do not say. */
  int exception = -1;

  static List<Recording> read(Path file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file), 1 << 16)) {
      ByteBuffer all = ByteBuffer.wrap(in.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
      List<Recording> recordings = new ArrayList<>();
      while (all.hasRemaining()) {
        String tag = tag(all);
        ByteBuffer body = counted(all);
        if (tag.equals("TEST")) {
          recordings.add(new Recording(body.position(Integer.BYTES)));
        }
      }
      return recordings;
    }
  }

  private Recording(ByteBuffer test) {
    while (test.hasRemaining()) {
      String tag = tag(test);
      ByteBuffer body = counted(test);
      switch (tag) {
        case "NAME" -> name = US_ASCII.decode(counted(body)).toString();
        case "BYTS" -> {
          code = new byte[body.getInt()];
          body.get(code);
        }
        case "INIT" -> {
          state(body, before, memoryBefore);
          after.putAll(before);
          memoryAfter.putAll(memoryBefore);
        }
        case "FINA" -> state(body, after, memoryAfter);
        case "EXCP" -> exception = body.get() & 0xFF;
        default -> {}
      }
    }
  }

  private static void state(
      ByteBuffer state, Map<String, Integer> registers, Map<Integer, Integer> memory) {
    while (state.hasRemaining()) {
      String tag = tag(state);
      ByteBuffer body = counted(state);
      if (tag.equals("REGS")) {
        int present = body.getShort();
        for (int i = 0; i < NAMES.size(); i++) {
          if ((present >> i & 1) != 0) {
            registers.put(NAMES.get(i), body.getShort() & 0xFFFF);
          }
        }
      } else if (tag.equals("RAM ")) {
        for (int count = body.getInt(); count > 0; count--) {
          memory.put(body.getInt(), body.get() & 0xFF);
        }
      }
    }
  }

  private static String tag(ByteBuffer from) {
    byte[] tag = new byte[4];
    from.get(tag);
    return new String(tag, US_ASCII);
  }

  private static ByteBuffer counted(ByteBuffer from) {
    int length = from.getInt();
    ByteBuffer body = from.slice(from.position(), length).order(ByteOrder.LITTLE_ENDIAN);
    from.position(from.position() + length);
    return body;
  }

  int opcode() {
    return code[prefixes()] & 0xFF;
  }

  /** Returns the middle field of the byte after the opcode. */
  int reg() {
    return prefixes() + 1 < code.length ? code[prefixes() + 1] >> 3 & 7 : 0;
  }

  boolean repeated() {
    for (int i = 0; i < prefixes(); i++) {
      if ((code[i] & 0xFE) == Decoder.REPNE) {
        return true;
      }
    }
    return false;
  }

  private int prefixes() {
    int count = 0;
    while ((code[count] & 0xE7) == 0x26 || (code[count] & 0xFC) == 0xF0) {
      count++;
    }
    return count;
  }

  /** Returns a word of the final stack, counted from its top. */
  int pushed(int index) {
    int base = after.get("ss") << 4;
    int offset = after.get("sp") + 2 * index;
    return memoryAfter.get(base + (offset & 0xFFFF))
        | memoryAfter.get(base + ((offset + 1) & 0xFFFF)) << 8;
  }

  /** Returns whether the processor ended up in the handler of a division error. */
  boolean dividedBadly() {
    return after.get("sp") == ((before.get("sp") - 6) & 0xFFFF);
  }
}
