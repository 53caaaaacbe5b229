package org.retromount.emu.cpu.x86;

import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/** Sparse memory, and ports that read as an empty bus. */
final class TestBus implements Bus {
  final Map<Integer, Integer> bytes = new HashMap<>();
  final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private final int addressMask;

  TestBus(int addressLines) {
    addressMask = (1 << addressLines) - 1;
  }

  void load(int address, String hex) {
    byte[] code = HexFormat.of().parseHex(hex.replace(" ", ""));
    for (int i = 0; i < code.length; i++) {
      write(address + i, code[i]);
    }
  }

  @Override
  public int read(int address) {
    return bytes.getOrDefault(address & addressMask, 0);
  }

  @Override
  public void write(int address, int value) {
    bytes.put(address & addressMask, value & 0xFF);
  }

  @Override
  public int in(int port) {
    return 0xFF;
  }

  @Override
  public void out(int port, int value) {
    output.write(value);
  }
}
