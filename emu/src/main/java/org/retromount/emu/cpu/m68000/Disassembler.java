package org.retromount.emu.cpu.m68000;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import org.retromount.emu.cpu.m68000.Operand.Mode;

/** Writes instructions in Motorola's syntax. */
public final class Disassembler {
  private static final List<String> CONDITIONS =
      List.of("t f hi ls cc cs ne eq vc vs pl mi ge lt gt le".split(" ", -1));

  private final IntUnaryOperator words;
  private int next;

  /** Makes a disassembler that gets the word at an address from {@code words}. */
  public Disassembler(IntUnaryOperator words) {
    this.words = words;
  }

  /** Returns an address as an assembler writes it, such as {@code $FF8240}. */
  public static String address(int address) {
    return "$" + HexFormat.of().withUpperCase().toHexDigits(address, 6);
  }

  /** Returns the instruction at an address. */
  public String at(int address) {
    next = address;
    Instruction instruction = Decoder.decode(fetch());
    Operand source = instruction.source();
    Operand target = instruction.target();
    List<String> operands = new ArrayList<>();
    // The register list is the first extension word even where it is the second operand.
    int list = instruction.operation() == Operation.MOVEM ? fetch() : 0;
    if (target.mode() == Mode.PREDECREMENT) {
      list = Integer.reverse(list) >>> 16;
    }
    for (Operand operand : List.of(source, target)) {
      if (operand.mode() != Mode.NONE) {
        operands.add(operand.mode() == Mode.LIST ? list(list) : operand(operand, instruction));
      }
    }
    return (mnemonic(instruction) + " " + String.join(",", operands)).strip();
  }

  private static String mnemonic(Instruction instruction) {
    String stem = instruction.mnemonic();
    String condition = CONDITIONS.get(instruction.condition());
    return switch (instruction.operation()) {
      case BCC -> instruction.condition() == 0 ? "bra" : stem + condition;
      case DBCC, SCC -> stem + condition;
      case BTST, BCHG, BCLR, BSET -> stem;
      default -> stem.equals("moveq") ? stem : stem + instruction.size().suffix;
    };
  }

  private String operand(Operand operand, Instruction instruction) {
    int value = operand.value();
    Size size = instruction.size();
    int pc = next;
    return switch (operand.mode()) {
      case DATA_REGISTER, ADDRESS_REGISTER -> register(value);
      case INDIRECT -> "(" + register(value) + ")";
      case POSTINCREMENT -> "(" + register(value) + ")+";
      case PREDECREMENT -> "-(" + register(value) + ")";
      case DISPLACED -> (short) fetch() + "(" + register(value) + ")";
      case INDEXED -> {
        int extension = fetch();
        yield (byte) extension + "(" + register(value) + index(extension);
      }
      case ABSOLUTE_SHORT -> hex((short) fetch()) + ".w";
      case ABSOLUTE_LONG -> hex(fetch() << 16 | fetch());
      case PC_DISPLACED -> address(pc + (short) fetch()) + "(pc)";
      case PC_INDEXED -> {
        int extension = fetch();
        yield address(pc + (byte) extension) + "(pc" + index(extension);
      }
      case IMMEDIATE ->
          "#" + hex(size == Size.LONG ? fetch() << 16 | fetch() : fetch() & size.mask);
      case QUICK -> instruction.mnemonic().equals("dc") ? hex(value) : "#" + value;
      case RELATIVE -> address(pc + (value == 0 ? (short) fetch() : value));
      default -> operand.mode().name().toLowerCase(Locale.ROOT);
    };
  }

  private static String index(int extension) {
    return "," + register(extension >> 12) + ((extension & 0x800) == 0 ? ".w)" : ".l)");
  }

  /** Writes neighbours of one kind as a range, such as {@code d0-d2/a6}. */
  private static String list(int bits) {
    List<String> ranges = new ArrayList<>();
    while (bits != 0) {
      int first = Integer.numberOfTrailingZeros(bits);
      int last = first;
      while (last % Registers.A0 != 7 && (bits >> (last + 1) & 1) != 0) {
        last++;
      }
      ranges.add(register(first) + (last == first ? "" : "-" + register(last)));
      bits &= -2 << last;
    }
    return ranges.isEmpty() ? "#0" : String.join("/", ranges);
  }

  private static String register(int index) {
    return index < Registers.A0 ? "d" + index : "a" + (index - Registers.A0);
  }

  private static String hex(int value) {
    return "$" + Integer.toHexString(value).toUpperCase(Locale.ROOT);
  }

  private int fetch() {
    next += 2;
    return words.applyAsInt((next - 2) & Bus.ADDRESS_MASK);
  }
}
