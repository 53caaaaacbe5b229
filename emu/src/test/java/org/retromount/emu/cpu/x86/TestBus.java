package org.retromount.emu.cpu.x86;

import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/** Plain memory with sparse memory above it, and ports that read as an empty bus. */
final class TestBus implements Bus {
  final Map<Integer, Integer> bytes = new HashMap<>();
  final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private final int addressMask;

  private final byte[] ram;

  TestBus(int addressLines) {
    this(addressLines, new byte[0x8100]);
  }

  TestBus(int addressLines, byte[] ram) {
    this.ram = ram;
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
    int wired = address & addressMask;
    return wired < ram.length ? ram[wired] & 0xFF : bytes.getOrDefault(wired, 0);
  }

  @Override
  public byte[] ram() {
    return ram;
  }

  @Override
  public int ramEnd() {
    return ram.length;
  }

  @Override
  public void write(int address, int value) {
    int wired = address & addressMask;
    if (wired < ram.length) {
      ram[wired] = (byte) value;
    } else {
      bytes.put(wired, value & 0xFF);
    }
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
