package dev.certrealm.config;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.path.TlsLayer;
import dev.certrealm.internal.realm.Authenticator;
import dev.certrealm.internal.realm.ExpiryWatch;
import dev.certrealm.internal.realm.Monitored;
import dev.certrealm.internal.realm.Realm;
import dev.certrealm.internal.tls.TlsBuilderAccess;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.tls.ClientAuthentication;
import dev.certrealm.tls.TlsConfig;
import dev.certrealm.tls.VerificationMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Builds the realms, TLS contexts and handler from one settings document. It continues after a
 * problem, so that one exception reports them all.
 */
final class Assembly {
  private static final Logger LOG = LoggerFactory.getLogger(PkiConfig.class);

  private final Sections sections;
  private final Application application;
  private final Problems problems;
  private final Map<String, TlsConfig> contexts = new LinkedHashMap<>();
  // The contexts that ask for client certificates, which a realm with no trust relies on.
  private final Map<Section, TlsConfig> clientAuthContexts = new LinkedHashMap<>();

  private final List<RevocationChecker> checkers = new ArrayList<>();

  Assembly(Sections sections, Application application, Problems problems) {
    this.sections = sections;
    this.application = application;
    this.problems = problems;
  }

  PkiConfig build(String source) {
    try {
      return assemble(source);
    } catch (RuntimeException e) {
      checkers.forEach(RevocationChecker::close);
      throw e;
    }
  }

  private PkiConfig assemble(String source) {
    sections.contexts().forEach(this::addContext);
    List<PkiRealm> realms = realms();
    Section global = sections.global();
    Duration interval =
        global.get(GlobalKeys.RELOAD_INTERVAL).orElse(global.byDefault(GlobalKeys.RELOAD_INTERVAL));
    HttpSettings http = new HttpSettings(global, application);
    Optional<TrustedProxy> proxy = http.proxy();
    Function<PkiAuthenticator, Delegation> delegation = http.delegation();
    problems.throwIfAny(source);
    realms.forEach(this::warnOfNarrowerContexts);
    PkiConfig.Services services = null;
    if (!realms.isEmpty()) {
      PkiAuthenticator authenticator = authenticator(realms);
      Delegation built = delegation.apply(authenticator);
      Optional<PkiHandler> handler = http.handler(authenticator, built, proxy, contexts.values());
      problems.throwIfAny(source);
      services = new PkiConfig.Services(authenticator, built, handler.orElseThrow());
    }

    Monitored monitored =
        new Monitored(
            realms.stream().map(Realm::of).toList(),
            contexts.values().stream().map(Assembly::layerOf).toList(),
            application.clock());
    List<ExpiryWatch> watches = new ArrayList<>();
    watches.add(
        new ExpiryWatch(
            () -> monitored.contexts().stream().flatMap(context -> context.certificates().stream()),
            application.clock().millis()));
    if (services != null) {
      watches.add(Authenticator.of(services.authenticator()).expiry());
    }
    return new PkiConfig(
        services, contexts, monitored, new Reloader(monitored, watches, interval), checkers);
  }

  private void addContext(Section settings) {
    Optional<TlsConfig> built = TlsSettings.build(settings, application.clock());
    built.ifPresent(context -> contexts.put(settings.name(), context));
    built
        .filter(context -> context.clientAuthentication() != ClientAuthentication.NONE)
        .ifPresent(context -> clientAuthContexts.put(settings, context));
  }

  private List<PkiRealm> realms() {
    List<Section> enabled = RealmSettings.enabledInOrder(sections.realms());
    if (enabled.isEmpty() && contexts.isEmpty() && problems.count() == 0) {
      problems.add(
          "realms",
          sections.realms().isEmpty() ? "there is no PKI realm" : "every realm is disabled",
          "a realm starts with realms.NAME.certificate_authorities: ca.pem");
    }
    enabled.stream()
        .filter(RealmSettings::reliesOnTlsLayer)
        .findFirst()
        .ifPresent(this::requireExplicitTrust);
    RealmSettings settings =
        new RealmSettings(
            application,
            sections.global().get(GlobalKeys.ANONYMOUS_ROLES).orElse(List.of()),
            clientAuthContexts.values().stream().map(Assembly::layerOf).toList());
    return enabled.stream()
        .flatMap(realm -> settings.build(realm, checkers::add).stream())
        .toList();
  }

  private void requireExplicitTrust(Section realm) {
    String relies =
        "the realm "
            + SafeText.quote(realm.name())
            + " has no trust of its own and relies on this context";
    String orElse =
        ", set its client_authentication to none, or give the realm certificate_authorities";
    clientAuthContexts.forEach(
        (settings, context) -> {
          if (context.verificationMode() == VerificationMode.NONE) {
            settings.report(
                TlsKeys.VERIFICATION, relies + ", which verifies nothing", "remove this" + orElse);
          } else if (!context.isTrustExplicit()) {
            settings.report(
                TlsKeys.AUTHORITIES,
                "it is missing; " + relies + ", which would take every public CA's clients",
                "set it or truststore.path" + orElse);
          }
        });
  }

  /**
   * Warns where a realm accepts clients that a TLS context refuses: their handshake fails before
   * the realm sees them.
   */
  private void warnOfNarrowerContexts(PkiRealm realm) {
    for (TlsConfig context : clientAuthContexts.values()) {
      for (String gap : layerOf(context).refusesOf(Realm.of(realm).trust().get())) {
        LOG.warn(
            "The realm {} admits what the handshake of the TLS context {} refuses: {}",
            SafeText.quote(realm.name()),
            SafeText.quote(context.name()),
            gap);
      }
    }
  }

  private PkiAuthenticator authenticator(List<PkiRealm> realms) {
    PkiAuthenticator.Builder authenticator = PkiAuthenticator.builder().clock(application.clock());
    application.listeners().forEach(authenticator::listener);
    application.auditListeners().forEach(authenticator::auditListener);
    Optional.ofNullable(application.signatureProvider())
        .ifPresent(authenticator::signatureProvider);
    realms.forEach(authenticator::realm);
    return authenticator.build();
  }

  private static TlsLayer layerOf(TlsConfig context) {
    return TlsBuilderAccess.LAYER_OF.get().apply(context);
  }
}
