package org.retromount.emu.cpu.m68000;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.retromount.testing.RealImages;

/** Runs the public suites. The counts here are those of docs/machines/atari.md. */
@Timeout(value = 20, unit = TimeUnit.MINUTES)
class SingleStepTest {
  private static final String EXACT = "exact";
  private static final String ADDRESS_ERROR = "address error";
  private static final int STOP = 0x4E72;
  private static final int LINK_A7 = 0x4E57;
  private static final int EXTEND_AND_CARRY = 0x11;
  private static final int NEGATIVE = 0x08;
  private static final int ZERO = 0x04;
  private static final int FAULT_WAS_READ = 0x10;
  private static final List<String> MISTAKEN =
      List.of(
          "e502 [ASL.b Q, D2] 1583", "e502 [ASL.b Q, D2] 1761", "80ef [DIVU (d16, A7), D0] 5745");

  @Test
  void agreesWithTheSuiteMadeFromMicrocode() throws IOException {
    assertThat(run("m68000", ".json.bin"))
        .isEqualTo(Map.of(EXACT, 276_839, ADDRESS_ERROR, 39_431, "STOP", 1230));
  }

  @Test
  void agreesWithThe680x0SuiteWhereThatAgreesWithMicrocode() throws IOException {
    assertThat(run("680x0", ".json.gz"))
        .isEqualTo(
            Map.of(
                EXACT,
                812_547,
                ADDRESS_ERROR,
                177_755,
                "undefined flags",
                5014,
                "ASR past the width",
                3736,
                "LINK A7",
                1005,
                "mistaken case",
                3));
  }

  @Test
  void knowsJustTheOpcodesOfTheOfficialMap() throws IOException {
    String json = Files.readString(RealImages.path("68000.official.json"));
    Map<String, JsonElement> map = JsonParser.parseString(json).getAsJsonObject().asMap();
    assertThat(map).hasSize(1 << 16);
    List<Operation> none = List.of(Operation.ILLEGAL, Operation.LINE_A, Operation.LINE_F);
    map.forEach(
        (opcode, name) ->
            assertThat(none.contains(Decoder.decode(Integer.parseInt(opcode, 16)).operation()))
                .as("%s %s", opcode, name)
                .isEqualTo(name.getAsString().equals("None")));
  }

  private Map<String, Integer> run(String folder, String ending) throws IOException {
    Map<String, Integer> counts = new TreeMap<>();
    List<String> failures = new ArrayList<>();
    try (Stream<Path> files = Files.list(RealImages.path(folder))) {
      for (Path file : files.filter(path -> path.toString().endsWith(ending)).toList()) {
        StepCase.read(
            file,
            test -> {
              String grade = grade(test);
              if (grade.isEmpty()) {
                failures.add(test.name());
              }
              counts.merge(grade, 1, Integer::sum);
            });
      }
    }
    assertThat(failures).isEmpty();
    return counts;
  }

  /** Runs a case, and returns how well it agrees, or nothing for a fault of ours. */
  private String grade(StepCase test) {
    Registers got = test.before().registers();
    SparseBus memory = test.before().memory();
    Registers wanted = test.after().registers();
    int opcode = memory.readWord(got.pc);
    Instruction instruction = Decoder.decode(opcode);
    int count = got.all[opcode >> 9 & 7] & 63;
    int faultVector = 4 * Vectors.ADDRESS_ERROR;
    boolean faults =
        memory.bytes.containsKey(faultVector) && memory.readLong(faultVector) == wanted.pc;

    Map<Integer, Integer> wantedBytes = new HashMap<>(memory.bytes);
    wantedBytes.putAll(test.after().memory().bytes);

    new M68000(got, memory).step();

    boolean sameMemory =
        wantedBytes.entrySet().stream()
                .allMatch(cell -> memory.readByte(cell.getKey()) == cell.getValue())
            && wantedBytes.keySet().containsAll(memory.bytes.keySet());
    if (sameMemory && got.matches(wanted)) {
      return EXACT;
    } else if (faults) {
      return sameFault(test) ? ADDRESS_ERROR : "";
    } else if (MISTAKEN.contains(test.name())) {
      return "mistaken case";
    } else if (opcode == LINK_A7) {
      return got.matches(wanted) ? "LINK A7" : "";
    } else if (!sameMemory || !Arrays.equals(got.all, wanted.all)) {
      return "";
    }
    int flags = got.sr() ^ wanted.sr();
    if (got.pc != wanted.pc) {
      // That suite gives the next prefetch address, which a stopped processor has not moved.
      return opcode == STOP && flags == 0 && got.pc == wanted.pc + 4 ? "STOP" : "";
    }
    return switch (instruction.operation()) {
      case DIVS, DIVU -> got.overflow && (flags & ~(NEGATIVE | ZERO)) == 0 ? "undefined flags" : "";
      case CHK -> flags == NEGATIVE ? "undefined flags" : "";
      case ASR ->
          flags == EXTEND_AND_CARRY && count > instruction.size().bits ? "ASR past the width" : "";
      default -> "";
    };
  }

  /** Compares the handler, the frame's place, the address that faulted and the direction. */
  private static boolean sameFault(StepCase test) {
    Registers got = test.before().registers();
    Registers wanted = test.after().registers();
    SparseBus ours = test.before().memory();
    SparseBus theirs = test.after().memory();
    int frame = wanted.ssp();
    return got.pc == wanted.pc
        && got.ssp() == frame
        && ours.readLong(frame + 2) == theirs.readLong(frame + 2)
        && ((ours.readWord(frame) ^ theirs.readWord(frame)) & FAULT_WAS_READ) == 0;
  }
}
