package dev.certrealm.config;

import dev.certrealm.internal.config.DeclaredKey;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A document's settings, sorted into the realms, the TLS contexts and the rest. */
final class Sections {
  private static final Logger LOG = LoggerFactory.getLogger(PkiConfig.class);
  private static final String SHARED_SSL_IN_6X = "xpack.ssl.";
  private static final String REALMS = "realms";
  private static final String SSL = "ssl";

  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Z}\\p{Cf}&&[^ ]]");

  private final Origin origin;
  private final Problems problems;
  private final Map<String, Section> realms = new LinkedHashMap<>();
  private final Map<String, Section> contexts = new LinkedHashMap<>();
  private final Section global;

  Sections(Settings settings, Origin origin, Problems problems) {
    this.origin = origin;
    this.problems = problems;
    this.global = new Section("", "", "", GlobalKeys.TABLE, origin, problems);
    // A 6.x realm's type may be hidden along with its keys.
    Spellings spellings =
        new Spellings(
            Stream.concat(settings.hidden().stream(), settings.inForce().stream()).toList());
    List<Setting> others = new ArrayList<>();
    for (Setting setting : settings.inForce()) {
      if (INVISIBLE.matcher(setting.spelling()).find()) {
        report(
            setting,
            "the key holds a no-break space or another invisible character",
            "type it, and the indentation before it, again with plain spaces");
      } else if (origin.host() != null) {
        // Below a host's prefix every key is ours, and none has Elasticsearch's spelling.
        add(setting.spelling(), setting);
      } else {
        spellings
            .ourName(setting.spelling())
            .ifPresentOrElse(name -> add(name, setting), () -> others.add(setting));
      }
    }
    others.forEach(setting -> reportIfMisplaced(setting, spellings));
    others.forEach(setting -> reportIfValueIsAKey(setting, spellings));
    settings.reportLost(spellings::ourName, problems);
    if (others.stream().anyMatch(setting -> setting.spelling().startsWith(SHARED_SSL_IN_6X))) {
      LOG.warn(
          "The xpack.ssl.* settings, which Elasticsearch 6 shares among its TLS contexts, are not"
              + " used; repeat them below xpack.security.http.ssl and"
              + " xpack.security.transport.ssl");
    }
  }

  static List<DeclaredKey> declaredKeys() {
    return Stream.of(
            declaredIn(REALMS, RealmKeys.TABLE),
            declaredIn(SSL, TlsKeys.TABLE),
            declaredIn("", GlobalKeys.TABLE))
        .flatMap(keys -> keys)
        .toList();
  }

  private static Stream<DeclaredKey> declaredIn(String namespace, KeyTable table) {
    return table.keys().stream()
        .map(key -> new DeclaredKey(namespace, key.name(), key.type().name(), key.byDefault()));
  }

  /** Returns the realms in the order in which the document first names them. */
  Collection<Section> realms() {
    return realms.values();
  }

  Collection<Section> contexts() {
    return contexts.values();
  }

  Section global() {
    return global;
  }

  private void add(String name, Setting setting) {
    List<String> parts = List.of(name.split("\\.", 3));
    if (parts.get(0).equals(SSL)) {
      addToContext(name, parts, setting);
    } else if (!parts.get(0).equals(REALMS)) {
      global.put(name, setting);
    } else if (parts.size() == 3
        && RealmKeys.TABLE.names().contains(name.replaceFirst("^realms\\.", ""))) {
      // Otherwise realms.delegation.enabled would create a realm named "delegation", which has no
      // trust anchors and so relies on the TLS layer.
      report(
          setting,
          "it is a realm's setting, but has no realm's name before it",
          "indent it below its realm");
    } else if (parts.size() == 3 && differsOnlyInCase(parts.get(1))) {
      report(setting, "another realm has this name in other letter case", "spell the name one way");
    } else if (parts.size() == 3) {
      Section realm =
          realms.computeIfAbsent(parts.get(1), own -> section(parts, setting, RealmKeys.TABLE));
      if (!Spellings.isRealmType(setting.spelling())) {
        realm.put(parts.get(2), setting);
      }
    } else {
      report(
          setting,
          "it holds no realm settings",
          "give each realm a name and, indented below that, its keys, as in"
              + " realms.NAME.certificate_authorities");
    }
  }

  private void addToContext(String name, List<String> parts, Setting setting) {
    if (parts.size() < 3 || TlsKeys.TABLE.names().contains(name.substring(SSL.length() + 1))) {
      report(
          setting,
          "it is in no named TLS context",
          "give each context a name and, below that, its keys, as in ssl.http.certificate");
    } else {
      contexts
          .computeIfAbsent(parts.get(1), own -> section(parts, setting, TlsKeys.TABLE))
          .put(parts.get(2), setting);
    }
  }

  /** {@code parts} are the namespace, the section's name and the key of its first setting. */
  private Section section(List<String> parts, Setting first, KeyTable table) {
    String spelling = first.spelling();
    String spelt = spelling.substring(0, spelling.length() - parts.get(2).length() - 1);
    return new Section(
        parts.get(1), parts.get(0) + "." + parts.get(1), spelt, table, origin, problems);
  }

  private boolean differsOnlyInCase(String name) {
    return !realms.containsKey(name) && realms.keySet().stream().anyMatch(name::equalsIgnoreCase);
  }

  private void reportIfMisplaced(Setting setting, Spellings spellings) {
    Optional<String> buried =
        StrayKeys.buriedIn(setting).filter(name -> spellings.ourName(name).isPresent()).findFirst();
    if (buried.isPresent()) {
      report(
          setting,
          "it holds "
              + Section.withoutValue(buried.get())
              + " inside a list, or below a << that is only part of a name",
          "remove the dash or the <<");
      return;
    }
    StrayKeys.realmKeyIn(setting.spelling(), realms.keySet())
        .ifPresent(
            key ->
                report(
                    setting,
                    "it looks like a realm's setting, but is in no PKI realm",
                    "check its indentation and spelling; it belongs at realms.NAME." + key));
  }

  private void reportIfValueIsAKey(Setting setting, Spellings spellings) {
    Optional<String> key = StrayKeys.takenForValueOf(setting);
    if (key.flatMap(spellings::ourName).isPresent()) {
      report(setting, "the key below it has a no-break space after its colon", "type a plain one");
    } else if (key.isPresent()) {
      // It may be another product's text, or a key that one of our references names.
      LOG.warn(
          "The setting {} holds text and no keys, since a no-break space follows the colon in it",
          SafeText.quote(Section.withoutValue(setting.spelling())));
    }
  }

  private void report(Setting setting, String message, String advice) {
    problems.add(Section.withoutValue(setting.spelling()), message, advice, null, setting.line());
  }
}
