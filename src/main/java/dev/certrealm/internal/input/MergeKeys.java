package dev.certrealm.internal.input;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Applies YAML's merge key, {@code <<}. It works on the tree, since converters that do not know the
 * key leave it in the JSON or the {@code Map} that they make.
 */
final class MergeKeys {
  private static final String KEY = "<<";

  private MergeKeys() {}

  static Node apply(Node node) throws InputException {
    if (node instanceof Node.Sequence sequence) {
      List<Node> items = new ArrayList<>();
      for (Node item : sequence.items()) {
        items.add(apply(item));
      }
      return new Node.Sequence(List.copyOf(items), sequence.line());
    }
    return node instanceof Node.Mapping mapping ? merged(mapping) : node;
  }

  /** A mapping's own keys win over merged ones, and an earlier source over a later one. */
  private static Node.Mapping merged(Node.Mapping mapping) throws InputException {
    Set<String> own = keysOf(mapping);
    List<Node.Entry> entries = new ArrayList<>();
    List<Node.Entry> hidden = new ArrayList<>();
    for (Node.Entry entry : mapping.entries()) {
      if (!entry.key().equals(KEY)) {
        entries.add(new Node.Entry(entry.key(), apply(entry.value()), entry.line()));
        continue;
      }
      // YAML gives two merge keys no order, so a key that both bring in is kept as a repeated one.
      Set<String> earlier = new HashSet<>();
      for (Node.Mapping source : sourcesOf(entry)) {
        for (Node.Entry each : source.entries()) {
          (own.contains(each.key()) || earlier.contains(each.key()) ? hidden : entries).add(each);
        }
        hidden.addAll(source.hidden());
        earlier.addAll(keysOf(source));
      }
    }
    return new Node.Mapping(List.copyOf(entries), mapping.line(), List.copyOf(hidden));
  }

  private static List<Node.Mapping> sourcesOf(Node.Entry merge) throws InputException {
    List<Node.Mapping> sources = new ArrayList<>();
    for (Node source :
        merge.value() instanceof Node.Sequence list ? list.items() : List.of(merge.value())) {
      if (!(source instanceof Node.Mapping mapping)) {
        throw new InputException(
            (merge.line() > 0 ? "line " + merge.line() + ": " : "")
                + "the merge key << has something other than a map to merge",
            "write <<: *name or <<: [*first, *second], where each anchor stands on a map");
      }
      sources.add(merged(mapping));
    }
    return sources;
  }

  private static Set<String> keysOf(Node.Mapping mapping) {
    return mapping.entries().stream().map(Node.Entry::key).collect(Collectors.toSet());
  }
}
