package dev.certrealm.internal.input;

import java.util.List;

/** A value in a YAML, JSON or properties file, or in a {@code Map}. */
public sealed interface Node {
  /** The most levels that a document may nest. */
  int MOST_LEVELS = 64;

  /** Returns the line on which the value starts, or 0 if it is not from a file. */
  int line();

  /** What the format took a scalar for. Only JSON has numbers and booleans here. */
  enum Kind {
    TEXT,
    NUMBER,
    BOOLEAN,
    NULL
  }

  /** One value, as the text that was typed. */
  record Scalar(String text, Kind kind, int line) implements Node {
    @Override
    public String toString() {
      return "Scalar[line " + line + "]"; // The text may be a password.
    }
  }

  /** A list of values. */
  record Sequence(List<Node> items, int line) implements Node {}

  /**
   * Named values in their order, with repeated names kept so that they can be reported.
   *
   * @param hidden what a merge key brought in, under a name that another entry had already taken
   */
  record Mapping(List<Entry> entries, int line, List<Entry> hidden) implements Node {
    public Mapping(List<Entry> entries, int line) {
      this(entries, line, List.of());
    }
  }

  /** A name, the line that it is on, and its value. */
  record Entry(String key, Node value, int line) {}
}
