package org.retromount.emu.cpu.m65c02;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.retromount.testing.RealImages;

class M65c02Test {
  private static final int ORIGIN = 0x400;
  private static final int DECIMAL = 0x08;
  private static final int OVERFLOW = 0x40;

  private final byte[] memory = new byte[0x10000];
  private final M65c02 cpu =
      new M65c02(
          new Bus() {
            @Override
            public int read(int address) {
              return memory[address] & 0xFF;
            }

            @Override
            public void write(int address, int value) {
              memory[address] = (byte) value;
            }
          });

  private void load(String hex) {
    byte[] code = HexFormat.of().parseHex(hex.replace(" ", ""));
    System.arraycopy(code, 0, memory, ORIGIN, code.length);
    cpu.jump(ORIGIN);
  }

  /** Klaus Dormann's tests end in a jump to itself, whose address says how they went. */
  @ParameterizedTest
  @CsvSource({"6502_functional_test.bin, 0x3469", "65C02_extended_opcodes_test.bin, 0x24F1"})
  void passesTheFunctionalTests(String file, int success) throws IOException {
    System.arraycopy(RealImages.bytes(file), 0, memory, 0, memory.length);
    cpu.jump(ORIGIN);
    int before;
    do {
      before = cpu.pc();
      cpu.step();
    } while (cpu.pc() != before && cpu.instructions() < 100_000_000);

    assertThat(cpu.pc()).isEqualTo(success);
  }

  @ParameterizedTest
  @CsvSource({
    "zero page X wraps,           A9 5A 85 01 A2 02 A9 00 B5 FF,                    0x5A, 0x34",
    "pointer at FF wraps,         A9 01 85 FF A9 04 85 00 B2 FF,                    0x01, 0x34",
    "indirect indexed,            A9 FF 85 10 A9 03 85 11 A0 01 B1 10,              0xA9, 0xB4",
    "indexed indirect,            A9 04 85 13 A2 02 A1 10,                          0xA9, 0xB4",
    "JMP reads across a page,     A9 0E 8D FF 02 A9 04 8D 00 03 6C FF 02 00 A9 00,  0x00, 0x36",
    "JMP through a table,         A2 02 7C 03 04 07 04 A9 07,                       0x07, 0x34",
    "JSR pushes its last byte,    20 04 04 00 68,                                   0x02, 0x34",
    "RTS goes one further,        A9 04 48 A9 07 48 60 00 A9 09,                    0x09, 0x34",
    "RTI restores the flags,      A9 04 48 A9 0A 48 A9 C3 48 40,                    0xC3, 0xF3",
    "rotates through carry,       38 A9 81 6A 2A 2A,                                0x03, 0x35",
    "shifts,                      A9 C1 0A 4A 4A,                                   0x20, 0x35",
    "compare sets carry,          A9 40 C9 40,                                      0x40, 0x37",
    "BIT copies two bits,         A9 C0 85 10 A9 01 24 10,                          0x01, 0xF6",
    "immediate BIT does not,      A9 01 89 C0,                                      0x01, 0x36",
    "TSB and TRB,                 A9 0F 04 10 A9 03 14 10 A5 10,                    0x0C, 0x34",
    "SMB RMB and BBS,             F7 10 87 10 07 10 FF 10 01 00 A5 10,              0x80, 0xB4",
    "PHX PLY and STZ,             A2 07 DA 7A 84 10 E6 10 64 11 A5 10 05 11,        0x08, 0x34",
    "a backward branch,           A2 03 1A CA D0 FC,                                0x03, 0x36",
    "reserved opcodes have sizes, 02 00 44 00 5C 00 00 03 A9 01,                    0x01, 0x34"
  })
  void runs(String behaviour, String code, int a, int status) throws IOException {
    load(code + "DB");
    for (int i = 0; i < 20; i++) {
      cpu.step();
    }

    assertThat(cpu.step()).as(behaviour).isEqualTo(M65c02.Step.STOPPED);
    assertThat(new int[] {cpu.a(), cpu.status()}).as(behaviour).containsExactly(a, status);
  }

  @Test
  void addsAndSubtractsEveryPairAsIntegersDo() throws IOException {
    for (int i = 0; i < 1 << 17; i++) {
      int a = i & 0xFF;
      int b = i >> 8 & 0xFF;
      int carry = i >> 16;
      expect(0x69, a, b, carry, (a + b + carry) & 0xFF, a + b + carry > 0xFF);
      expectOverflow((byte) a + (byte) b + carry);
      expect(0xE9, a, b, carry, (a - b - 1 + carry) & 0xFF, a - b + carry > 0);
      expectOverflow((byte) a - (byte) b - 1 + carry);
    }
  }

  @Test
  void addsAndSubtractsEveryDecimalPair() throws IOException {
    for (int i = 0; i < 20_000; i++) {
      int a = i % 100;
      int b = i / 100 % 100;
      int carry = i / 10_000;
      expect(0x69, bcd(a), bcd(b), DECIMAL | carry, bcd(a + b + carry), a + b + carry > 99);
      expect(0xE9, bcd(a), bcd(b), DECIMAL | carry, bcd(a - b + 99 + carry), a - b + carry > 0);
    }
  }

  private static int bcd(int number) {
    return number / 10 % 10 * 16 + number % 10;
  }

  private void expect(int opcode, int a, int b, int status, int result, boolean carry)
      throws IOException {
    memory[ORIGIN] = (byte) opcode;
    memory[ORIGIN + 1] = (byte) b;
    cpu.jump(ORIGIN);
    cpu.loadA(a);
    cpu.setStatus(status);
    cpu.step();
    if (cpu.a() != result || ((cpu.status() & M65c02.CARRY) != 0) != carry) {
      throw new AssertionError("%02X on %02X, %02X gave %02X".formatted(opcode, a, b, cpu.a()));
    }
  }

  private void expectOverflow(int signed) {
    if (((cpu.status() & OVERFLOW) != 0) != (signed != (byte) signed)) {
      throw new AssertionError("wrong overflow for " + signed);
    }
  }

  @Test
  void breakGoesThroughItsVectorAndLeavesDecimalMode() throws IOException {
    memory[0xFFFF] = 0x12;
    load("F8 00");
    cpu.step();

    assertThat(cpu.step()).isEqualTo(M65c02.Step.BREAK);
    assertThat(cpu.pc()).isEqualTo(0x1200);
    assertThat(cpu.status() & DECIMAL).isZero();
    assertThat(new int[] {cpu.pull(), cpu.pull(), cpu.pull()}).containsExactly(0x3C, 0x03, 0x04);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A9 05|LDA #$05",
        "0A|ASL A",
        "B6 10|LDX $10,Y",
        "A1 10|LDA ($10,X)",
        "91 10|STA ($10),Y",
        "B2 10|LDA ($10)",
        "BD 8C C0|LDA $C08C,X",
        "7C 34 12|JMP ($1234,X)",
        "D0 FE|BNE $0400",
        "BF 10 01|BBS3 $10,$0404",
        "03|???"
      })
  void disassembles(String code, String text) {
    load(code);

    assertThat(Disassembler.at(address -> memory[address] & 0xFF, ORIGIN)).isEqualTo(text);
    assertThat(Disassembler.length(memory[ORIGIN] & 0xFF)).isEqualTo(code.split(" ", -1).length);
  }
}
