package dev.certrealm.internal.cli;

import java.io.InputStream;
import java.util.Map;
import java.util.Optional;

/** What a command takes from its process, beside the arguments. */
record Terminal(InputStream in, Map<String, String> environment, Prompt prompt) {
  static Terminal ofProcess() {
    return new Terminal(System.in, System.getenv(), Terminal::askConsole);
  }

  @SuppressWarnings("SystemConsoleNull") // It is null without a terminal, but for JDK 22 to 24.
  private static Optional<char[]> askConsole(String question) {
    return Optional.ofNullable(System.console())
        .map(console -> console.readPassword("%s", question));
  }

  /** Asks a person for a password, without showing what they type. */
  interface Prompt {
    /** Returns nothing if nobody is there to ask. */
    Optional<char[]> ask(String question);
  }
}
