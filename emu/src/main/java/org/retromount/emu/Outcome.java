package org.retromount.emu;

import java.util.function.Supplier;

/**
 * A machine's own account of a boot, before expected text is looked for.
 *
 * @param reason where the boot stopped, in a user's words
 * @param screen draws the screen as it was left
 */
public record Outcome(
    Verdict verdict, String reason, long instructions, Supplier<Picture> screen) {}
