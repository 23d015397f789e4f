package dev.certrealm.config;

import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.revocation.PathRevocationCheck;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.revocation.RevocationChecker.OnUnknown;
import dev.certrealm.revocation.RevocationChecker.Scope;
import dev.certrealm.revocation.RevocationChecker.Source;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Declares the keys below a realm's {@code revocation}, and hands their values to the builder. */
final class RevocationSettings {
  private final Key<Places> crls;
  private final Key<List<Source>> fetch;
  private final Key<String> responder;
  private final Key<OnUnknown> onUnknown;
  private final Key<Scope> scope;
  private final Key<Duration> timeout;
  private final Key<Duration> refresh;
  private final Key<Duration> grace;
  private final Key<Path> cacheDir;
  private final Key<List<Path>> ocspSigners;
  private final Key<List<String>> redirectHosts;
  private final Key<Boolean> ignoreDistributionPoints;
  private final Key<Boolean> allowSha1;

  RevocationSettings(KeyTable table) {
    crls = table.declare("revocation.crls", new ValueType<>("paths or URLs", Places::of));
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
    timeout = table.declare("revocation.timeout", ValueType.DURATION, "5s");
    refresh = table.declare("revocation.refresh", ValueType.DURATION, "1h");
    grace = table.declare("revocation.grace", ValueType.DURATION, "0");
    cacheDir = table.declare("revocation.cache_dir", ValueType.PATH);
    ocspSigners = table.declare("revocation.ocsp_signers", ValueType.PATHS);
    redirectHosts =
        table.declare("revocation.redirect_hosts", new ValueType<>("hosts", Value::words));
    ignoreDistributionPoints =
        table.declare("revocation.ignore_distribution_points", ValueType.BOOLEAN, "false");
    allowSha1 = table.declare("revocation.allow_sha1", ValueType.BOOLEAN, "false");
  }

  /** Returns the realm's checker; nothing if it has none, or after reporting why it cannot. */
  Optional<RevocationChecker> build(Section settings) {
    if (!settings.has(crls) && !settings.has(fetch)) {
      Stream.of(
              responder,
              onUnknown,
              scope,
              timeout,
              refresh,
              grace,
              cacheDir,
              ocspSigners,
              redirectHosts,
              ignoreDistributionPoints,
              allowSha1)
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
    Optional<Places> listed = settings.get(crls);
    Optional<List<Source>> sources = settings.get(fetch);
    listed.ifPresent(places -> places.addTo(checker));
    sources.ifPresent(kinds -> checker.fetch(kinds.toArray(Source[]::new)));
    // If fetch is invalid, skip this: the builder would also report that fetch lacks ocsp.
    if (sources.isPresent() || !settings.has(fetch)) {
      settings.get(responder).ifPresent(checker::ocspResponder);
      settings.paths(ocspSigners).ifPresent(checker::ocspSigners);
      settings.get(cacheDir).ifPresent(checker::cacheDir);
    }
    settings.get(onUnknown).ifPresent(checker::onUnknown);
    settings.get(scope).ifPresent(checker::scope);
    settings.get(timeout).ifPresent(checker::timeout);
    settings.get(refresh).ifPresent(checker::refresh);
    settings.get(grace).ifPresent(checker::grace);
    settings
        .get(redirectHosts)
        .ifPresent(hosts -> checker.redirectHosts(hosts.toArray(String[]::new)));
    settings.get(ignoreDistributionPoints).ifPresent(checker::ignoreDistributionPoints);
    settings.get(allowSha1).ifPresent(checker::allowSha1);
    return listed.isEmpty() && sources.isEmpty()
        ? Optional.empty()
        : settings.build(checker::build);
  }

  /** The value of {@code revocation.crls}. */
  private record Places(List<Path> paths, List<String> urls) {
    static Places of(Value value) throws InputException {
      Places places = new Places(new ArrayList<>(), new ArrayList<>());
      for (String word : value.words()) {
        if (word.matches("(?is)(https?|ldaps?|ftp)://.*")) {
          places.urls.add(word);
        } else {
          places.paths.add(value.path(word));
        }
      }
      return places;
    }

    void addTo(RevocationChecker.Builder checker) {
      checker.crls(paths.toArray(Path[]::new));
      if (!urls.isEmpty()) {
        checker.crlUrls(urls.toArray(String[]::new));
      }
    }
  }
}
