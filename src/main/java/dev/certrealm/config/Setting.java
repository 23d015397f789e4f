package dev.certrealm.config;

import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import java.util.ArrayList;
import java.util.List;

/** One value of a document, under its whole dotted name as the user spelt it. */
record Setting(String spelling, Node value, int line) {
  /**
   * Returns a document's values in order, however they were nested.
   *
   * @param ifNoKeys the problem to report if the document is not a mapping
   */
  static List<Setting> readAll(Document document, String source, String ifNoKeys) {
    try {
      if (!(document.read() instanceof Node.Mapping mapping)) {
        throw new InputException(
            ifNoKeys,
            "write key: value, with the space; key=value needs a name that ends in .properties");
      }
      List<Setting> settings = new ArrayList<>();
      collect("", mapping, settings);
      return settings;
    } catch (InputException e) {
      Problems problems = new Problems();
      e.report(problems, "");
      throw problems.toException(source);
    }
  }

  interface Document {
    Node read() throws InputException;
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
