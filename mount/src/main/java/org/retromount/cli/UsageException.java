package org.retromount.cli;

/** Arguments that parse but make no sense. Ends the program with {@link Exit#USAGE}. */
final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UsageException(String message) {
    super(message);
  }
}
