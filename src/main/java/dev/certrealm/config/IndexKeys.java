package dev.certrealm.config;

import dev.certrealm.internal.input.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes one list of settings such as {@code key.0} and {@code key[1]}. */
final class IndexKeys {
  private static final Pattern INDEX = Pattern.compile("(?:\\.(\\d{1,9})|\\.?\\[(\\d{1,9})\\])\\z");

  private IndexKeys() {}

  /** Each list takes the place of its first item, and is in the order of the indexes. */
  static List<Setting> join(List<Setting> settings) {
    List<Supplier<Setting>> joined = new ArrayList<>();
    Map<String, Map<Integer, Node>> lists = new HashMap<>();
    for (Setting setting : settings) {
      Matcher index = INDEX.matcher(setting.spelling());
      if (!index.find()) {
        joined.add(() -> setting);
        continue;
      }
      String name = setting.spelling().substring(0, index.start());
      int place = Integer.parseInt(index.group(index.group(1) != null ? 1 : 2));
      // A repeated index starts a second list, which is then reported as a key set twice.
      if (!lists.containsKey(name) || lists.get(name).containsKey(place)) {
        Map<Integer, Node> items = new TreeMap<>();
        lists.put(name, items);
        int line = setting.line();
        joined.add(
            () -> new Setting(name, new Node.Sequence(List.copyOf(items.values()), line), line));
      }
      Objects.requireNonNull(lists.get(name)).put(place, setting.value());
    }
    return joined.stream().map(Supplier::get).toList();
  }

  /** Asks a source that cannot list its keys for the items of a list, from index 0 on. */
  static List<Object> itemsOf(String name, Function<String, ? extends @Nullable Object> lookup) {
    List<Object> items = new ArrayList<>();
    while (true) {
      Object item = lookup.apply(name + "[" + items.size() + "]");
      item = item != null ? item : lookup.apply(name + "." + items.size());
      if (item == null) {
        return items;
      }
      items.add(item);
    }
  }
}
