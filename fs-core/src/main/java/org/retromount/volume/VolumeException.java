package org.retromount.volume;

import java.io.IOException;

/** A refusal. Its message is one line for the user, naming the cause and the way out. */
public final class VolumeException extends IOException {
  private static final long serialVersionUID = 1L;

  private final Fault fault;

  /** Makes a refusal. */
  public VolumeException(Fault fault, String message) {
    super(message);
    this.fault = fault;
  }

  /** Returns the kind of refusal. */
  public Fault fault() {
    return fault;
  }
}
