package dev.certrealm.config;

import dev.certrealm.input.Node;
import java.util.ArrayList;
import java.util.List;

/** One value of a document, under its whole dotted name as the user spelt it. */
record Setting(String spelling, Node value, int line) {
  /** Returns a document's values in order, however they were nested. */
  static List<Setting> allIn(Node.Mapping document) {
    List<Setting> settings = new ArrayList<>();
    collect("", document, settings);
    return settings;
  }

  private static void collect(String prefix, Node.Mapping mapping, List<Setting> settings) {
    for (Node.Entry entry : mapping.entries()) {
      String name = prefix + entry.key();
      if (entry.value() instanceof Node.Mapping nested && !nested.entries().isEmpty()) {
        collect(name + ".", nested, settings);
      } else {
        settings.add(new Setting(name, entry.value(), entry.line()));
      }
    }
  }
}
