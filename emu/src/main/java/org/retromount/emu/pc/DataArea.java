package org.retromount.emu.pc;

/** The addresses of the BIOS's variables, which programs read and write directly. */
final class DataArea {
  static final int SEGMENT_BASE = 0x400;
  static final int EQUIPMENT = 0x410;
  static final int MEMORY_KIB = 0x413;
  static final int SHIFT_STATE = 0x417;
  static final int KEY_HEAD = 0x41A;
  static final int KEY_TAIL = 0x41C;
  static final int KEY_BUFFER = 0x41E;
  static final int FLOPPY_STATUS = 0x441;
  static final int VIDEO_MODE = 0x449;
  static final int COLUMNS = 0x44A;
  static final int PAGE_SIZE = 0x44C;
  static final int PAGE_START = 0x44E;
  static final int CURSORS = 0x450;
  static final int CURSOR_SHAPE = 0x460;
  static final int PAGE = 0x462;
  static final int VIDEO_PORT = 0x463;
  static final int TICKS = 0x46C;
  static final int MIDNIGHT = 0x470;
  static final int HARD_DISK_STATUS = 0x474;
  static final int HARD_DISKS = 0x475;
  static final int KEY_BUFFER_START = 0x480;
  static final int KEY_BUFFER_END = 0x482;
  static final int LAST_ROW = 0x484;
  static final int KEYBOARD_TYPE = 0x496;

  private DataArea() {}
}
