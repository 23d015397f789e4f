package dev.certrealm.config;

import dev.certrealm.internal.input.Node;

/** One value of a document, under its whole dotted name as the user spelt it. */
record Setting(String spelling, Node value, int line) {
  /** Tells whether it holds anything: a null and an empty map do not. */
  boolean hasValue() {
    return value instanceof Node.Scalar scalar
        ? scalar.kind() != Node.Kind.NULL
        : value instanceof Node.Sequence;
  }
}
