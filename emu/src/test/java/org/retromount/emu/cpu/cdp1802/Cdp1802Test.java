package org.retromount.emu.cpu.cdp1802;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Cdp1802Test {
  private static final int ROM = 0x8000;

  private final List<String> signals = new ArrayList<>();
  private final Cdp1802 cpu = new Cdp1802(ROM, new Recorder());

  /** Has EF3 true, and answers a port with 16 times its number. */
  private final class Recorder implements Pins {
    @Override
    public int input(int port) {
      return 16 * port;
    }

    @Override
    public void output(int port, int value) {
      signals.add(port + "=" + value);
    }

    @Override
    public boolean flag(int line) {
      return line == 3;
    }

    @Override
    public void q(boolean level) {
      signals.add("Q=" + level);
    }
  }

  @ParameterizedTest
  @CsvSource({
    // opcode, D, DF, operand, then D and DF
    "F0,11,1,22,22,1", "F1,0C,0,0A,0E,0", "F2,0C,1,0A,08,1", "F3,0C,0,0A,06,0",
    "F4,F0,1,0F,FF,0", "F4,F0,0,10,00,1", "74,F0,1,0F,00,1", "74,01,0,01,02,0",
    "F5,01,0,03,02,1", "F5,03,1,01,FE,0", "75,01,0,01,FF,0", "75,01,1,01,00,1",
    "F7,03,0,01,02,1", "F7,01,1,03,FE,0", "77,01,0,01,FF,0", "77,01,1,01,00,1",
    "77,FF,0,FF,FF,0", "75,00,0,01,00,1"
  })
  void computesAlikeFromMemoryAndImmediates(
      String opcode, String d, int df, String operand, String result, int carry)
      throws IOException {
    for (int immediate = 0; immediate <= 8; immediate += 8) {
      cpu.load(0, new byte[] {(byte) (hex(opcode) + immediate), (byte) hex(operand)});
      cpu.setRegister(0, 0);
      cpu.setRegister(1, immediate == 0 ? 1 : 0x100);
      cpu.select(0, 1);
      cpu.setD(hex(d));
      cpu.setDf(df == 1);
      cpu.run(1, ROM);
      assertThat(cpu.d()).isEqualTo(hex(result));
      assertThat(cpu.df()).isEqualTo(carry == 1);
      assertThat(cpu.pc()).isEqualTo(immediate == 0 ? 1 : 2);
    }
  }

  @ParameterizedTest
  @CsvSource({"F6,81,1,40,1", "76,80,1,C0,0", "FE,81,1,02,1", "7E,01,1,03,0"})
  void shiftsThroughTheCarry(String opcode, String d, int df, String result, int carry)
      throws IOException {
    cpu.setD(hex(d));
    cpu.setDf(df == 1);
    run(opcode, 1);
    assertThat(cpu.d()).isEqualTo(hex(result));
    assertThat(cpu.df()).isEqualTo(carry == 1);
  }

  /** D is zero, DF and IE are set, Q is clear, and of the flags only EF3 is true. */
  @ParameterizedTest
  @CsvSource({
    "30,12", "31,02", "32,12", "33,12", "34,02", "35,02", "36,12", "37,02",
    "38,02", "39,12", "3A,02", "3B,02", "3C,12", "3D,12", "3E,02", "3F,12",
    "C0,1234", "C1,03", "C2,1234", "C3,1234", "C4,01", "C5,03", "C6,01", "C7,01",
    "C8,03", "C9,1234", "CA,03", "CB,03", "CC,03", "CD,01", "CE,03", "CF,03"
  })
  void branchesAndSkips(String opcode, String next) throws IOException {
    cpu.setDf(true);
    run(opcode + " 12 34", 1);
    assertThat(cpu.pc()).isEqualTo(hex(next));
    assertThat(cpu.cycles()).isEqualTo(opcode.startsWith("C") ? 3 : 2);
  }

  @Test
  void branchesWithinThePageOfTheSecondByte() throws IOException {
    cpu.load(0x1FF, new byte[] {0x30, 0x44});
    run("C0 01 FF", 2);
    assertThat(cpu.pc()).isEqualTo(0x244);
  }

  @Test
  void movesBytesBetweenRegistersAndMemory() throws IOException {
    run("F8 12 B5 F8 34 A5 55 E5 60 95 73 72 A6 25 15 05 B6 45 27", 17);
    assertThat(cpu.register(5)).isEqualTo(0x1236);
    assertThat(cpu.register(6)).isEqualTo(0x1234);
    assertThat(cpu.register(7)).isEqualTo(0xFFFF);
  }

  @Test
  void drivesPortsAndQ() throws IOException {
    cpu.setRegister(2, 0x100);
    run("64 07 7B 7A E2 6B", 5);
    assertThat(signals).containsExactly("4=7", "Q=true", "Q=false");
    assertThat(List.of(cpu.d(), cpu.read(0x100), cpu.register(2))).containsExactly(48, 48, 0x100);
  }

  @Test
  void returnsFromMark() throws IOException {
    cpu.setRegister(2, 0x100);
    cpu.setRegister(4, 4);
    run("E7 79 D4 00 E2 60 71", 2);
    assertThat(List.of(cpu.x(), cpu.read(0x100))).containsExactly(0, 0x70);
    cpu.run(4, ROM);
    assertThat(List.of(cpu.x(), cpu.p(), cpu.pc())).containsExactly(7, 0, 3);
    assertThat(cpu.interrupt()).as("an interrupt after DIS").isFalse();
  }

  @Test
  void idlesUntilAnInterruptAndComesBack() throws IOException {
    cpu.setRegister(1, 3);
    cpu.setRegister(2, 0x100);
    assertThat(run("E9 00 C4 78 70", 9)).isEqualTo(Cdp1802.Exit.IDLE);
    assertThat(cpu.run(9, ROM)).isEqualTo(Cdp1802.Exit.IDLE);
    assertThat(List.of(cpu.interrupt(), cpu.interrupt())).containsExactly(true, false);
    cpu.run(2, ROM);
    assertThat(List.of(cpu.x(), cpu.p(), cpu.pc())).containsExactly(9, 0, 2);
    assertThat(cpu.interrupt()).isTrue();
  }

  @Test
  void movesDmaThroughR0() {
    cpu.load(1, new byte[] {9});
    cpu.dmaIn(7);
    assertThat(List.of(cpu.read(0), cpu.dmaOut(), cpu.register(0))).containsExactly(7, 9, 2);
    assertThat(cpu.cycles()).isEqualTo(2);
  }

  @Test
  void leavesRomAloneAndStopsAtTheFence() throws IOException {
    assertThat(run("F8 80 B1 51 D1", 9)).isEqualTo(Cdp1802.Exit.FENCE);
    assertThat(cpu.read(ROM)).isZero();
    assertThat(cpu.instructions()).isEqualTo(4);
  }

  @Test
  void stopsBeforeAnOpcodeOfThe1804() throws IOException {
    assertThat(run("C4 68", 9)).isEqualTo(Cdp1802.Exit.EXTENDED_OPCODE);
    assertThat(cpu.pc()).isOne();
  }

  @Test
  void restoresASnapshot() throws IOException {
    run("7B F8 FF FE E3 53", 4);
    Cdp1802.Snapshot before = cpu.snapshot();
    cpu.run(9, ROM);
    assertThat(List.of(cpu.sameRegisters(before), cpu.sameMemory(before))).containsOnly(false);
    cpu.restore(before);
    assertThat(List.of(cpu.sameRegisters(before), cpu.sameMemory(before))).containsOnly(true);
  }

  @ParameterizedTest
  @CsvSource({
    "00,IDL",
    "0A,LDN RA",
    "D4,SEP R4",
    "3A,BNZ 0012",
    "38,SKP",
    "60,IRX",
    "64,OUT 4",
    "6B,INP 3",
    "68,DB 68",
    "73,STXD",
    "7E,SHLC",
    "7F,SMBI 12",
    "CB,LBNF 1234",
    "C8,LSKP",
    "CC,LSIE",
    "F6,SHR",
    "F8,LDI 12",
    "FE,SHL"
  })
  void disassembles(String opcode, String text) throws IOException {
    run(opcode + " 12 34", 0);
    assertThat(Disassembler.at(cpu, 0)).isEqualTo(text);
  }

  private Cdp1802.Exit run(String code, int count) throws IOException {
    cpu.load(0, HexFormat.ofDelimiter(" ").parseHex(code));
    return cpu.run(count, ROM);
  }

  private static int hex(String digits) {
    return Integer.parseInt(digits, 16);
  }
}
