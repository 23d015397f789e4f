package dev.certrealm.roles;

import dev.certrealm.internal.input.Node;
import dev.certrealm.internal.roles.Roles;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A role rule written in Java. It means what the same rule means in JSON, and is checked when its
 * realm is built. Immutable.
 */
public final class RoleRule {
  static {
    Roles.JSON_OF.set(RoleRule::json);
  }

  private final Node json;

  private RoleRule(String kind, Node body) {
    this.json = object(kind, body);
  }

  /** Matches where one of the rules does; with none, never. */
  public static RoleRule any(RoleRule... rules) {
    return new RoleRule("any", array(Stream.of(rules).map(RoleRule::json)));
  }

  /** Matches where all of the rules do; with none, always. */
  public static RoleRule all(RoleRule... rules) {
    return new RoleRule("all", array(Stream.of(rules).map(RoleRule::json)));
  }

  /** Matches where the rule does not. It may stand only directly in {@link #all}. */
  public static RoleRule except(RoleRule rule) {
    return new RoleRule("except", rule.json);
  }

  /**
   * Matches where a field has one of the values.
   *
   * @param name {@code username}, {@code dn}, {@code groups}, {@code realm.name} or {@code
   *     metadata.KEY}
   * @param values booleans, numbers and strings. A string with {@code *} is a wildcard and one
   *     between slashes a regular expression, so never build one from a user's text. A null matches
   *     an absent field.
   */
  public static RoleRule field(String name, @Nullable Object @Nullable ... values) {
    Node body = values == null ? valueOf(null) : array(Stream.of(values).map(RoleRule::valueOf));
    return new RoleRule("field", object(Objects.requireNonNull(name, "name"), body));
  }

  private Node json() {
    return json;
  }

  private static Node valueOf(@Nullable Object value) {
    if (value == null) {
      return new Node.Scalar("null", Node.Kind.NULL, 0);
    } else if (value instanceof Boolean) {
      return new Node.Scalar(value.toString(), Node.Kind.BOOLEAN, 0);
    } else if (value instanceof Number) {
      return new Node.Scalar(value.toString(), Node.Kind.NUMBER, 0);
    } else if (value instanceof CharSequence) {
      return new Node.Scalar(value.toString(), Node.Kind.TEXT, 0);
    }
    throw new IllegalArgumentException(
        "a field's value must be null, a boolean, a number or a string, not a "
            + value.getClass().getName());
  }

  private static Node object(String key, Node value) {
    return new Node.Mapping(List.of(new Node.Entry(key, value, 0)), 0);
  }

  private static Node array(Stream<Node> items) {
    return new Node.Sequence(items.toList(), 0);
  }
}
