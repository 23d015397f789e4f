package dev.certrealm.internal.roles;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A {@code role_mapping.yml}, indexed by DN so that its size does not slow a log-in. */
record DnFile(String source, Map<String, List<String>> rolesByDn) {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.roles.DnFile");
  private static final String SPLIT =
      "looks like the rest of the one before it; in [...], put each DN in quotes";

  static DnFile read(Node content, String file, Consumer<InputException> faults)
      throws InputException {
    if (!(content instanceof Node.Mapping roles)) {
      throw new InputException(
          "cannot use " + file + ": it is not a map of roles", "write each as role: [\"DN\", ...]");
    }
    Map<String, List<String>> rolesByDn = new HashMap<>();
    Set<String> seen = new HashSet<>();
    // By kind, so that a long file does not flood the log.
    Map<String, String> doubts = new TreeMap<>();
    for (Node.Entry entry : rolesIn(roles)) {
      String place = "the role " + SafeText.quote(entry.key()) + " in " + file;
      if (!seen.add(entry.key())) {
        faults.accept(
            new InputException(
                    "line " + entry.line() + ": it is listed twice", "join the two lists")
                .within(place));
      }
      int lineOfLoneRdn = -1;
      for (Node item : Fields.oneOrMany(entry.value())) {
        try {
          String role = RoleNames.require(entry.key());
          NormalDn dn = dnIn(item);
          rolesByDn.computeIfAbsent(dn.toString(), any -> new ArrayList<>(1)).add(role);
          boolean isSplit = item.line() == lineOfLoneRdn && !dn.toString().startsWith("cn=");
          lineOfLoneRdn = dn.rdns().size() == 1 ? item.line() : -1;
          dn.doubt()
              .or(() -> Optional.of(SPLIT).filter(any -> isSplit))
              .or(() -> lookalikeIn(((Node.Scalar) item).text()))
              .ifPresent(doubt -> doubts.putIfAbsent(doubt, place + ", line " + item.line()));
        } catch (InputException e) {
          faults.accept(e.within(place));
        }
      }
    }
    doubts.forEach((doubt, place) -> LOG.warn("A DN of {}, {}", SafeText.escape(place), doubt));
    return new DnFile(file, rolesByDn);
  }

  List<String> rolesOf(NormalDn dn) {
    return rolesByDn.getOrDefault(dn.toString(), List.of());
  }

  private static Optional<String> lookalikeIn(String text) {
    return Stream.of(Lookalike.values())
        .filter(kind -> kind.usualSpellingOf(text).isPresent())
        .map(Lookalike::warning)
        .findFirst();
  }

  /** Leaves out a key that only holds the anchor of roles which a merge key has brought in. */
  private static List<Node.Entry> rolesIn(Node.Mapping top) {
    Set<Node.Entry> all = new HashSet<>(top.entries());
    all.addAll(top.hidden());
    return top.entries().stream()
        .filter(
            entry ->
                !(entry.value() instanceof Node.Mapping held
                    && !held.entries().isEmpty()
                    && all.containsAll(held.entries())))
        .toList();
  }

  private static NormalDn dnIn(Node item) throws InputException {
    if (!(item instanceof Node.Scalar dn)) {
      throw Fields.at(
          item,
          "a list or a map stands where a DN belongs",
          "check the indentation, and put each DN in quotes");
    } else if (dn.kind() == Node.Kind.NULL) {
      throw Fields.at(item, "a DN is missing", "give one, or write [] for a role that nobody has");
    }
    // A block scalar keeps line breaks, which are layout here. One in a value is written \0A.
    return NormalDn.parse(dn.text().replace('\n', ' ')).orElseThrow(() -> notADn(dn));
  }

  private static InputException notADn(Node.Scalar dn) {
    String advice =
        dn.text().startsWith("/")
            ? "write it with commas, the CN first, as openssl x509 -subject -nameopt RFC2253 prints"
                + " it"
            : "write it as CN=alice, O=Example; wildcards belong in files.role_rules";
    String fault = lookalikeIn(dn.text()).map(cause -> ": it " + cause).orElse("");
    return Fields.at(dn, SafeText.quote(dn.text()) + " is not a DN" + fault, advice);
  }
}
