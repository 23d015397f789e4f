package dev.certrealm.internal.input;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds the tree from Java values. */
final class MapReader {
  private MapReader() {}

  static Node read(@Nullable Object value, int depth) throws InputException {
    if (value instanceof Map<?, ?> map) {
      Documents.checkDepth(depth, 0);
      List<Node.Entry> entries = new ArrayList<>();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        entries.add(
            new Node.Entry(String.valueOf(entry.getKey()), read(entry.getValue(), depth + 1), 0));
      }
      return new Node.Mapping(List.copyOf(entries), 0);
    }
    if (value instanceof Object[] array) {
      return read(Arrays.asList(array), depth);
    }
    if (value instanceof Collection<?> collection) {
      Documents.checkDepth(depth, 0);
      List<Node> items = new ArrayList<>();
      for (Object item : collection) {
        items.add(read(item, depth + 1));
      }
      return new Node.Sequence(List.copyOf(items), 0);
    }
    return value == null
        ? new Node.Scalar("", Node.Kind.NULL, 0)
        : new Node.Scalar(textOf(value), Node.Kind.TEXT, 0);
  }

  private static String textOf(Object value) {
    if (value instanceof char[] characters) {
      return new String(characters);
    }
    return value instanceof Duration duration ? duration.toMillis() + "ms" : value.toString();
  }
}
