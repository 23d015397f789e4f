package dev.certrealm.config;

import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A document's values by their whole names. All formats and layouts meet here.
 *
 * @param inForce in the document's order, with a list as one setting however it was written
 * @param hidden those that a merge key brought in, and another key overrides or hides
 * @param items those in force that are written as an item of a list, such as {@code key.0}
 */
record Settings(List<Setting> inForce, List<Setting> hidden, List<Setting> items) {
  private static final Pattern ITEM = Pattern.compile("(.*)(?:\\.\\d+|\\[\\d+])");

  /**
   * Reads a document.
   *
   * @param ifNoKeys the problem to report if the document is not a mapping
   */
  static Settings read(Document document, String source, String ifNoKeys) {
    try {
      if (!(document.read() instanceof Node.Mapping mapping)) {
        throw new InputException(
            ifNoKeys,
            "write key: value, with the space; key=value needs a name that ends in .properties");
      }
      return below("", mapping);
    } catch (InputException e) {
      Problems problems = new Problems();
      e.report(problems, "");
      throw problems.toException(source);
    }
  }

  /** Returns a mapping's values, with the prefix before each name. */
  static Settings below(String prefix, Node.Mapping mapping) {
    List<Setting> inForce = new ArrayList<>();
    List<Setting> hidden = new ArrayList<>();
    collect(prefix, mapping, inForce, hidden);
    List<Setting> items =
        inForce.stream().filter(each -> ITEM.matcher(each.spelling()).matches()).toList();
    // A list that is set again item by item overrides only the items that it names.
    Stream<Setting> hiddenItems =
        hidden.stream()
            .filter(
                each ->
                    ITEM.matcher(each.spelling()).matches()
                        && items.stream().anyMatch(item -> listOf(item).equals(listOf(each)))
                        && items.stream()
                            .noneMatch(item -> item.spelling().equals(each.spelling())));
    // Items that do not start at the first cannot be meant to replace a whole list.
    Stream<Setting> hiddenLists =
        hidden.stream()
            .filter(
                each -> {
                  List<String> own =
                      items.stream()
                          .filter(item -> listOf(item).equals(each.spelling()))
                          .map(Setting::spelling)
                          .toList();
                  return !own.isEmpty()
                      && own.stream().noneMatch(name -> name.matches(".*(\\.0|\\[0])"));
                })
            .map(each -> new Setting(each.spelling() + ".0", each.value(), each.line()));
    return new Settings(
        IndexKeys.join(inForce),
        Stream.of(IndexKeys.join(hidden).stream(), hiddenItems, hiddenLists)
            .flatMap(each -> each)
            .toList(),
        items);
  }

  /** Returns the hidden settings, and then those in force. */
  List<Setting> all() {
    return Stream.concat(hidden.stream(), inForce.stream()).toList();
  }

  private static String listOf(Setting item) {
    return ITEM.matcher(item.spelling()).replaceFirst("$1");
  }

  private static void collect(
      String prefix, Node.Mapping mapping, List<Setting> found, List<Setting> hidden) {
    mapping.entries().forEach(entry -> collect(prefix, entry, found, hidden));
    mapping.hidden().forEach(entry -> collect(prefix, entry, hidden, hidden));
  }

  private static void collect(
      String prefix, Node.Entry entry, List<Setting> found, List<Setting> hidden) {
    String name = prefix + entry.key();
    if (entry.value() instanceof Node.Mapping nested && !nested.entries().isEmpty()) {
      collect(name + ".", nested, found, hidden);
    } else {
      found.add(new Setting(name, entry.value(), entry.line()));
    }
  }

  /**
   * Reports each merged setting of ours that nothing overrides, and that is lost all the same: YAML
   * merges one level only, so a parent key hides all that was merged below its name.
   *
   * @param ourName gives a spelling's name, or nothing if it is another product's
   */
  void reportLost(Function<String, Optional<String>> ourName, Problems problems) {
    Set<String> seen = new HashSet<>();
    inForce.forEach(setting -> ourName.apply(setting.spelling()).ifPresent(seen::add));
    for (Setting setting : hidden) {
      if (setting.hasValue() && ourName.apply(setting.spelling()).filter(seen::add).isPresent()) {
        problems.add(
            Section.withoutValue(setting.spelling()),
            "a merge key (<<) brings it in, but one of its parent keys is set again and hides it",
            "YAML merges one level only: move the merge key down beside this key, or write it out",
            null,
            setting.line());
      }
    }
  }

  interface Document {
    Node read() throws InputException;
  }
}
