package dev.certrealm.internal.roles;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.internal.cert.Sha256;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * Parses role files of one kind. Realms that read the same text from the same file get one copy,
 * which lasts as long as any of them uses it. So a file's warnings are logged once for them all.
 * Thread-safe.
 */
final class SharedFiles<T> {
  private final Parser<T> parser;
  private final Map<String, WeakReference<T>> byDigestAndName = new ConcurrentHashMap<>();

  SharedFiles(Parser<T> parser) {
    this.parser = parser;
  }

  T read(RoleDocument document, Consumer<InputException> faults) throws InputException {
    String text = document.content().read();
    if (document.file() == null) {
      return parser.parse(document.parse(text), document.name(), faults);
    }
    String key = Sha256.hex(text.getBytes(UTF_8)) + document.name();
    WeakReference<T> known = byDigestAndName.get(key);
    T content = known == null ? null : known.get();
    if (content != null) {
      return content;
    }
    List<InputException> found = new ArrayList<>();
    content = parser.parse(document.parse(text), document.name(), faults.andThen(found::add));
    // A faulty file is parsed for each realm, since each must report it and none may use it.
    if (found.isEmpty()) {
      byDigestAndName.values().removeIf(unused -> unused.refersTo(null));
      byDigestAndName.put(key, new WeakReference<>(content));
    }
    return content;
  }

  interface Parser<T> {
    T parse(Node content, String file, Consumer<InputException> faults) throws InputException;
  }
}
