package org.retromount.cli;

import java.io.IOException;

/** A command whose picocli annotations have filled its fields. */
interface Subcommand {
  /** Does the work and returns an {@link Exit} code. An exception's message reaches the user. */
  int run(Output output) throws IOException;
}
