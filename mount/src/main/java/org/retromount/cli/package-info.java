/**
 * The command line. {@link org.retromount.cli.Main} builds the one subcommand that is named, runs
 * it, and turns whatever goes wrong into one line and an exit code. Commands print through {@code
 * Output}, which keeps text from an image from acting on the terminal.
 */
@NullMarked
package org.retromount.cli;

import org.jspecify.annotations.NullMarked;
