package org.retromount.emu.cpu.m68000;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** One case of a SingleStepTests suite: the state before an instruction, and after it. */
record StepCase(String name, State before, State after) {
  private static final int MAME_PC_LEAD = 4;
  private static final int BLOCK_HEADER = 8;

  record State(Registers registers, SparseBus memory) {}

  /** Reads a file of SingleStepTests/680x0, or by its name one of SingleStepTests/m68000. */
  static void read(Path file, Consumer<StepCase> each) throws IOException {
    if (file.toString().endsWith(".bin")) {
      readBinary(ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN), each);
      return;
    }
    try (JsonReader json =
        new JsonReader(
            new InputStreamReader(new GZIPInputStream(Files.newInputStream(file)), UTF_8))) {
      json.beginArray();
      while (json.hasNext()) {
        JsonObject test = JsonParser.parseReader(json).getAsJsonObject();
        JsonObject initial = test.getAsJsonObject("initial");
        State before = state(initial);
        JsonArray prefetch = initial.getAsJsonArray("prefetch");
        before.memory.writeWord(before.registers.pc, prefetch.get(0).getAsInt());
        before.memory.writeWord(before.registers.pc + 2, prefetch.get(1).getAsInt());
        String name = test.get("name").getAsString();
        each.accept(new StepCase(name, before, state(test.getAsJsonObject("final"))));
      }
    }
  }

  private static State state(JsonObject json) {
    State state = new State(new Registers(), new SparseBus());
    state.registers.setSr(number(json, "sr"));
    for (int i = 0; i < Registers.SP; i++) {
      state.registers.all[i] = number(json, (i < Registers.A0 ? "d" : "a") + i % 8);
    }
    state.registers.setStacks(number(json, "usp"), number(json, "ssp"));
    state.registers.pc = number(json, "pc");
    for (JsonElement cell : json.getAsJsonArray("ram")) {
      JsonArray pair = cell.getAsJsonArray();
      state.memory.writeByte(pair.get(0).getAsInt(), pair.get(1).getAsInt());
    }
    return state;
  }

  private static int number(JsonObject json, String name) {
    return (int) json.get(name).getAsLong();
  }

  private static void readBinary(ByteBuffer file, Consumer<StepCase> each) {
    file.getInt();
    for (int count = file.getInt(); count > 0; count--) {
      int end = file.position() + file.getInt(file.position());
      byte[] name = new byte[file.position(file.position() + 2 * BLOCK_HEADER).getInt()];
      file.get(name);
      each.accept(new StepCase(new String(name, UTF_8), state(file), state(file)));
      file.position(end);
    }
  }

  private static State state(ByteBuffer file) {
    State state = new State(new Registers(), new SparseBus());
    file.position(file.position() + BLOCK_HEADER);
    for (int i = 0; i < Registers.SP; i++) {
      state.registers.all[i] = file.getInt();
    }
    int usp = file.getInt();
    int ssp = file.getInt();
    state.registers.setSr(file.getInt());
    state.registers.setStacks(usp, ssp);
    state.registers.pc = file.getInt() - MAME_PC_LEAD;
    file.getLong(); // The prefetch queue, whose words are in memory too.
    for (int words = file.getInt(); words > 0; words--) {
      state.memory.writeWord(file.getInt(), file.getShort());
    }
    return state;
  }
}
