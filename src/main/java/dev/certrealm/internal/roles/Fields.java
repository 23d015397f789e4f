package dev.certrealm.internal.roles;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The members of one JSON object, each of which must be known and set once. */
final class Fields {
  private final Node.Mapping object;
  private final Map<String, Node> values = new HashMap<>();

  Fields(Node node, String what, List<String> known) throws InputException {
    String advice = "its fields are " + String.join(", ", known);
    if (!(node instanceof Node.Mapping mapping)) {
      throw at(node, what + " must be an object", advice);
    }
    this.object = mapping;
    for (Node.Entry entry : mapping.entries()) {
      if (!known.contains(entry.key())) {
        throw at(
            entry.value(), what + " has the unknown field " + SafeText.quote(entry.key()), advice);
      } else if (values.put(entry.key(), entry.value()) != null) {
        throw at(entry.value(), entry.key() + " is set twice", "keep one of the two");
      }
    }
  }

  static InputException at(Node node, String fact, String advice) {
    return new InputException((node.line() > 0 ? "line " + node.line() + ": " : "") + fact, advice);
  }

  static List<Node> oneOrMany(Node node) {
    return node instanceof Node.Sequence list ? list.items() : List.of(node);
  }

  static String text(Node node, String what) throws InputException {
    if (node instanceof Node.Scalar scalar && scalar.kind() == Node.Kind.TEXT) {
      return scalar.text();
    }
    throw at(node, what + " must be a string", "write it in double quotes");
  }

  Optional<Node> optional(String name) {
    return Optional.ofNullable(values.get(name));
  }

  Node required(String name, String advice) throws InputException {
    return optional(name).orElseThrow(() -> at(object, name + " is missing", advice));
  }

  /** Returns a list's items, a lone value, or nothing if the field is absent. */
  List<Node> list(String name) {
    return optional(name).map(Fields::oneOrMany).orElse(List.of());
  }
}
