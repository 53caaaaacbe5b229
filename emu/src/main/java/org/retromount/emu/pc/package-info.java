/**
 * An AT-class PC with a 386 in real mode, 640 KiB, a colour text screen and one drive. Its BIOS is
 * answered in Java. {@code Board} runs the guest until it stops, and {@code PcJudge} says what the
 * stop means, going by how the guest behaves and never by which disk it is.
 */
@NullMarked
package org.retromount.emu.pc;

import org.jspecify.annotations.NullMarked;
