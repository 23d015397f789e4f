package dev.certrealm.config;

import dev.certrealm.internal.revocation.PathRevocationCheck;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.revocation.RevocationChecker.OnUnknown;
import dev.certrealm.revocation.RevocationChecker.Scope;
import dev.certrealm.revocation.RevocationChecker.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Declares the keys below a realm's {@code revocation}, and hands their values to the builder. */
final class RevocationSettings {
  private final Key<List<Path>> crls;
  private final Key<List<Source>> fetch;
  private final Key<String> responder;
  private final Key<OnUnknown> onUnknown;
  private final Key<Scope> scope;

  RevocationSettings(KeyTable table) {
    crls = table.declare("revocation.crls", ValueType.PATHS);
    fetch =
        table.declare(
            "revocation.fetch",
            ValueType.listOf(
                Source.values(),
                Source::name,
                "it lists an unknown source",
                "list crl, ocsp or both"));
    responder = table.declare("revocation.ocsp_responder", ValueType.TEXT);
    onUnknown = table.declare("revocation.on_unknown", ValueType.oneOf(OnUnknown.class), "reject");
    scope = table.declare("revocation.scope", ValueType.oneOf(Scope.class), "chain");
  }

  /** Returns the realm's checker; nothing if it has none, or after reporting why it cannot. */
  Optional<RevocationChecker> build(Section settings) {
    if (!settings.has(crls) && !settings.has(fetch)) {
      Stream.of(responder, onUnknown, scope)
          .filter(settings::has)
          .forEach(
              key ->
                  settings.report(
                      key,
                      "it is set, but revocation is off",
                      "set revocation.crls or revocation.fetch, or remove it"));
      return Optional.empty();
    }
    RevocationChecker.Builder checker =
        PathRevocationCheck.BUILDER.get().apply("realms." + settings.name() + ".revocation");
    Optional<Path[]> files = settings.paths(crls);
    Optional<List<Source>> sources = settings.get(fetch);
    files.ifPresent(checker::crls);
    sources.ifPresent(kinds -> checker.fetch(kinds.toArray(Source[]::new)));
    // If fetch is invalid, skip this: the builder would also report that fetch lacks ocsp.
    if (sources.isPresent() || !settings.has(fetch)) {
      settings.get(responder).ifPresent(checker::ocspResponder);
    }
    settings.get(onUnknown).ifPresent(checker::onUnknown);
    settings.get(scope).ifPresent(checker::scope);
    return files.isEmpty() && sources.isEmpty() ? Optional.empty() : settings.build(checker::build);
  }
}
