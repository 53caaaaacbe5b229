package org.retromount.emu.cpu.m68000;

import java.util.HashMap;
import java.util.Map;

/** Memory that answers at every address, and starts as zeros. */
final class SparseBus implements Bus {
  final Map<Integer, Integer> bytes = new HashMap<>();

  @Override
  public int readByte(int address) {
    return bytes.getOrDefault(address & ADDRESS_MASK, 0);
  }

  @Override
  public int readWord(int address) {
    return readByte(address) << 8 | readByte(address + 1);
  }

  int readLong(int address) {
    return readWord(address) << 16 | readWord(address + 2);
  }

  @Override
  public void writeByte(int address, int value) {
    bytes.put(address & ADDRESS_MASK, value & 0xFF);
  }

  @Override
  public void writeWord(int address, int value) {
    writeByte(address, value >> 8);
    writeByte(address + 1, value);
  }

  /** Stores words that are given in hexadecimal, with spaces between them. */
  void writeWords(int address, String words) {
    for (String word : words.split(" ", -1)) {
      writeWord(address, Integer.parseInt(word, 16));
      address += 2;
    }
  }
}
