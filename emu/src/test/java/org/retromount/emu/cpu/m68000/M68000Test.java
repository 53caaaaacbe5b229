package org.retromount.emu.cpu.m68000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.retromount.emu.cpu.m68000.Registers.A0;
import static org.retromount.emu.cpu.m68000.Registers.SP;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class M68000Test {
  private static final int CODE = 0x1000;
  private static final int USER_STACK = 0x4000;
  private static final int STACK = 0x8000;
  private static final int HANDLERS = 0x10000;

  private final Registers registers = new Registers();
  private final SparseBus memory = new SparseBus();
  private final M68000 cpu = new M68000(registers, memory);

  @BeforeEach
  void giveEachVectorItsOwnHandler() {
    for (int vector = 2; vector < 256; vector++) {
      memory.writeWord(4 * vector, HANDLERS >> 16);
      memory.writeWord(4 * vector + 2, 4 * vector);
    }
    registers.setStacks(USER_STACK, STACK);
    registers.pc = CODE;
  }

  private void run(String words) {
    memory.writeWords(CODE, words);
    int end = CODE + 2 * words.split(" ", -1).length;
    for (int steps = 0; steps < 100 && registers.pc < end; steps++) {
      cpu.step();
    }
  }

  private int vectorTaken() {
    return (registers.pc - HANDLERS) / 4;
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # instruction | words     | d0       | d1       | XNZVC | d0 after | XNZVC after
          add.b d1,d0   | D001      | 1234567F | 1        | 00000 | 12345680 | 01010
          add.l d1,d0   | D081      | FFFFFFFF | 1        | 00000 | 0        | 10101
          sub.w d1,d0   | 9041      | 10000    | 1        | 00000 | 1FFFF    | 11001
          cmp.l d1,d0   | B081      | 80000000 | 1        | 10000 | 80000000 | 10010
          addx.b d1,d0  | D101      | FF       | 0        | 10000 | 0        | 10001
          subx.l d1,d0  | 9181      | 5        | 4        | 10100 | 0        | 00100
          negx.b d0     | 4000      | 0        | 0        | 10100 | FF       | 11001
          neg.w d0      | 4440      | 8000     | 0        | 00000 | 8000     | 11011
          abcd d1,d0    | C101      | 58       | 43       | 00100 | 1        | 10001
          sbcd d1,d0    | 8101      | 10       | 1        | 00100 | 9        | 00000
          nbcd d0       | 4800      | 1        | 0        | 00100 | 99       | 11001
          mulu d1,d0    | C0C1      | 7FFFF    | FFFF     | 00000 | FFFE0001 | 01000
          muls d1,d0    | C1C1      | FFFE     | 3        | 00000 | FFFFFFFA | 01000
          divu d1,d0    | 80C1      | 64       | 7        | 00001 | 2000E    | 00000
          divu overflow | 80C1      | 10000    | 1        | 00000 | 10000    | 01010
          divs d1,d0    | 81C1      | FFFFFFF9 | 2        | 00000 | FFFFFFFD | 01000
          asl.b #2,d0   | E500      | 41       | 0        | 00000 | 4        | 10011
          asr.b d1,d0   | E220      | 80       | C        | 00000 | FF       | 11001
          lsr.l d1,d0   | E2A8      | 1        | 40       | 10001 | 1        | 10000
          rol.w #8,d0   | E158      | 1334     | 0        | 00000 | 3413     | 00001
          roxr.b #1,d0  | E210      | 2        | 0        | 10000 | 81       | 01000
          roxl by none  | E330      | 2        | 0        | 10000 | 2        | 10001
          bchg d1,d0    | 0340      | 0        | 3F       | 00000 | 80000000 | 00100
          bclr #1,d0    | 0880 0001 | 3        | 0        | 00100 | 1        | 00000
          eori.w #1,d0  | 0A40 0001 | 1        | 0        | 10011 | 0        | 10100
          andi to ccr   | 023C 0005 | 0        | 0        | 11111 | 0        | 00101
          not.b d0      | 4600      | 1FF      | 0        | 00000 | 100      | 00100
          ext.l d0      | 48C0      | 8000     | 0        | 00000 | FFFF8000 | 01000
          swap d0       | 4840      | 1        | 0        | 00000 | 10000    | 00000
          tas d0        | 4AC0      | 0        | 0        | 00000 | 80       | 00100
          slt d0        | 5DC0      | 0        | 0        | 00010 | FF       | 00010
          shi d0        | 52C0      | 1        | 0        | 00100 | 0        | 00100
          moveq #-1,d0  | 70FF      | 0        | 0        | 00000 | FFFFFFFF | 01000
          exg d0,d1     | C141      | 1        | 2        | 00000 | 2        | 00000
          move sr,d0    | 40C0      | 0        | 0        | 00011 | 2703     | 00011
          """)
  void computesResultAndFlags(
      String name, String words, String d0, String d1, String flags, String result, String after) {
    registers.all[0] = Integer.parseUnsignedInt(d0, 16);
    registers.all[1] = Integer.parseUnsignedInt(d1, 16);
    registers.setCcr(Integer.parseInt(flags, 2));
    run(words);
    assertThat(Integer.toHexString(registers.all[0])).isEqualToIgnoringCase(result);
    assertThat(registers.ccr()).isEqualTo(Integer.parseInt(after, 2));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "illegal, 4AFC, 4, 0",
    "move.b a0 to d0, 1008, 4, 0",
    "divide by zero, 80C1, 5, 2",
    "chk, 41BC FFFF, 6, 4",
    "trapv, 44FC 0002 4E76, 7, 6",
    "rte in user mode, 4E73, 8, 0",
    "line A, A000, 10, 0",
    "line F, F200, 11, 0",
    "trap 13, 4E4D, 45, 2"
  })
  void raisesExceptionsOnTheSupervisorStack(String name, String words, int vector, int returnsTo) {
    registers.setSr(0);
    run(words);
    assertThat(vectorTaken()).isEqualTo(vector);
    assertThat(registers.all[SP]).isEqualTo(STACK - 6);
    assertThat(registers.usp()).isEqualTo(USER_STACK);
    assertThat(memory.readLong(STACK - 4)).isEqualTo(CODE + returnsTo);
  }

  @Test
  void anOddWordLeavesItsAddressInTheFrame() {
    run("3038 2001"); // move.w $2001.w,d0
    assertThat(vectorTaken()).isEqualTo(Vectors.ADDRESS_ERROR);
    assertThat(registers.all[SP]).isEqualTo(STACK - 14);
    assertThat(memory.readLong(STACK - 12)).isEqualTo(0x2001);
  }

  @Test
  void aFaultWhileTakingAFaultHalts() {
    registers.setStacks(0, STACK + 1);
    run("4E40");
    assertThat(cpu.state()).isEqualTo(M68000.State.HALTED);
  }

  @Test
  void stopWaitsForAnInterruptAboveItsMask() {
    run("4E72 2300");
    assertThat(cpu.interrupt(2, 26)).isFalse();
    assertThat(cpu.state()).isEqualTo(M68000.State.STOPPED);
    assertThat(cpu.interrupt(4, 28)).isTrue();
    assertThat(vectorTaken()).isEqualTo(28);
    assertThat(registers.sr()).isEqualTo(0x2400);
  }

  @Test
  void tracingStartsAfterTheInstructionThatTurnsItOn() {
    run("007C 8000 7001 7002"); // ori #$8000,sr; moveq #1,d0; moveq #2,d0
    assertThat(vectorTaken()).isEqualTo(Vectors.TRACE);
    assertThat(registers.all[0]).isEqualTo(1);
  }

  @Test
  void movemStoresDownwardsAndLoadsWordsWithTheirSign() {
    registers.all[0] = 0x1234_8000;
    registers.all[A0] = 7;
    run("48A7 8080 4C9F 0006"); // movem.w d0/a0,-(sp); movem.w (sp)+,d1-d2
    assertThat(registers.all).startsWith(0x1234_8000, 0xFFFF_8000, 7).endsWith(STACK);
  }

  @Test
  void movepReachesEveryOtherByte() {
    registers.all[0] = 0x1122_3344;
    run("01C8 2001 0308 2003"); // movep.l d0,$2001(a0); movep.w $2003(a0),d1
    assertThat(memory.readLong(0x2000)).isEqualTo(0x0011_0022);
    assertThat(registers.all[1]).isEqualTo(0x2233);
  }

  @Test
  void aByteOnTheStackTakesAWord() {
    run("1F00"); // move.b d0,-(sp)
    assertThat(registers.all[SP]).isEqualTo(STACK - 2);
  }

  @Test
  void aLoopCallsASubroutineWithAFrame() {
    // moveq #2,d1; loop: bsr sub; dbf d1,loop; bra end; sub: link a6,#-4; addq.l #5,d0; unlk; rts
    run("7202 6106 51C9 FFFC 600A 4E56 FFFC 5A80 4E5E 4E75");
    assertThat(registers.all).startsWith(15, 0xFFFF).endsWith(0, STACK);
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          23FC 1234 5678 00FF 8240 | move.l #$12345678,$FF8240
          3368 FFFE 0004           | move.w -2(a0),4(a1)
          1230 9804                | move.b 4(a0,a1.l),d1
          41FA 0010                | lea $001012(pc),a0
          4EFB 1002                | jmp $001004(pc,d1.w)
          48E7 E0C2                | movem.l d0-d2/a0-a1/a6,-(a7)
          4CFA 0181 0004           | movem.l $001008(pc),d0/d7/a0
          0838 0007 FA01           | btst #$7,$FFFFFA01.w
          66FE                     | bne $001000
          6000 0100                | bra $001102
          51C8 FFFC                | dbf d0,$000FFE
          70FF                     | moveq #-1,d0
          508F                     | addq.l #8,a7
          46FC 2700                | move.w #$2700,sr
          B308                     | cmpm.b (a0)+,(a1)+
          4E4E                     | trap #14
          4E75                     | rts
          A000                     | dc.w $A000
          4E7B                     | dc.w $4E7B
          """)
  void disassembles(String words, String text) {
    memory.writeWords(CODE, words);
    assertThat(new Disassembler(memory::readWord).at(CODE)).isEqualTo(text);
  }
}
