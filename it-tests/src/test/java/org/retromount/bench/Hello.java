package org.retromount.bench;

/** The yardstick for a short command. */
final class Hello {
  private Hello() {}

  public static void main(String[] args) {
    System.out.println("hello");
  }
}
