package org.retromount.emu;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** A screen's pixels. It starts black. */
public final class Picture {
  private static final byte[] PNG_SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
  private static final byte BITS_PER_CHANNEL = 8;
  private static final byte TRUE_COLOUR = 2;

  private final int width;
  private final int height;
  private final int[] pixels;

  /** Makes a black picture. */
  public Picture(int width, int height) {
    this.width = width;
    this.height = height;
    this.pixels = new int[width * height];
  }

  /** Returns the width in pixels. */
  public int width() {
    return width;
  }

  /** Returns the height in pixels. */
  public int height() {
    return height;
  }

  /** Returns a pixel as 0xRRGGBB. */
  public int get(int x, int y) {
    return pixels[y * width + x];
  }

  /** Paints a rectangle in 0xRRGGBB. */
  public void fill(int left, int top, int wide, int high, int rgb) {
    for (int y = top; y < Math.min(height, top + high); y++) {
      for (int x = left; x < Math.min(width, left + wide); x++) {
        pixels[y * width + x] = rgb;
      }
    }
  }

  /** Encodes by hand because ImageIO needs native libraries that a headless JRE may lack. */
  byte[] toPng() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream rows = new DeflaterOutputStream(packed)) {
      for (int y = 0; y < height; y++) {
        ByteBuffer row = ByteBuffer.allocate(1 + 3 * width).put((byte) 0);
        for (int x = 0; x < width; x++) {
          row.put((byte) (get(x, y) >> 16)).putShort((short) get(x, y));
        }
        rows.write(row.array());
      }
    }
    ByteBuffer header = ByteBuffer.allocate(13).putInt(width).putInt(height);
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    png.writeBytes(PNG_SIGNATURE);
    png.writeBytes(chunk("IHDR", header.put(BITS_PER_CHANNEL).put(TRUE_COLOUR).array()));
    png.writeBytes(chunk("IDAT", packed.toByteArray()));
    png.writeBytes(chunk("IEND", new byte[0]));
    return png.toByteArray();
  }

  private static byte[] chunk(String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(12 + data.length).putInt(data.length);
    chunk.put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
    CRC32 crc = new CRC32();
    crc.update(chunk.array(), 4, 4 + data.length);
    return chunk.putInt((int) crc.getValue()).array();
  }
}
