package dev.certrealm.tls;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.ListedCertificate;
import dev.certrealm.internal.path.ListedCertificate.Role;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads a context's keys, trust and restrictions, at the start and at each reload.
 *
 * @param trust null where the verification mode is none
 */
record MaterialLoader(
    String name,
    KeySources keys,
    BiPredicate<String, X509Certificate> keyFilter,
    String keyAlgorithm,
    @Nullable TrustSources trust,
    PeerTrust.Rules rules,
    @Nullable Path restrictionsFile,
    List<RestrictedField> restrictedFields,
    Clock clock)
    implements Reloadable.Loader<Material> {

  static final String RESTRICTIONS = "trust_restrictions.path";
  private static final Logger LOG = LoggerFactory.getLogger(TlsConfig.class);

  List<Path> files() {
    Stream<Path> trusted = trust == null ? Stream.empty() : trust.files();
    return Stream.of(keys.files(), trusted, Stream.ofNullable(restrictionsFile))
        .flatMap(each -> each)
        .toList();
  }

  @Override
  public Optional<Material> load(Problems problems, @Nullable Material previous) {
    int problemsBefore = problems.count();
    Keys own = keys.load(keyFilter, problems);
    List<KeyManager> managers = own.managers(keyAlgorithm, problems);
    List<ListedCertificate> presented = parse(own.presented, "", problems);
    List<TlsCertificate> trusted = List.of();
    List<ListedCertificate> anchors = new ArrayList<>();
    if (trust != null) {
      trusted = trust.isSet() ? trust.load(problems) : own.trustedByDefault;
      anchors.addAll(parse(trusted, trust.isSet() ? trust.key() : "", problems));
    }
    List<ListedCertificate> listed =
        Stream.concat(presented.stream(), anchors.stream()).distinct().toList();
    if (trust != null && !trust.isSet()) {
      anchors.addAll(anchorsOfJdk(problems));
      if (anchors.isEmpty() && problems.count() == problemsBefore) {
        problems.add(trust.key(), "it is not set, and this JVM has no default CAs", "set it");
      }
    }
    Restrictions restrictions = null;
    try {
      if (restrictionsFile != null) {
        restrictions = Restrictions.read(restrictionsFile, restrictedFields);
      }
    } catch (InputException e) {
      e.report(problems, RESTRICTIONS);
    }
    if (problems.count() > problemsBefore || (trust != null && anchors.isEmpty())) {
      return Optional.empty();
    }
    for (ListedCertificate each : listed) {
      each.dateWarning(clock.instant())
          .ifPresent(fact -> warn(each.certificate() + " in " + each.source() + " " + fact));
    }
    PeerTrust peers = trust == null ? null : rules.trusting(anchors, restrictions);
    if (peers != null) {
      peers.forRealms().warningsAt(clock.instant()).forEach(this::warn);
    }
    return Optional.of(
        new Material(
            managers,
            peers,
            Stream.concat(own.presented.stream(), trusted.stream()).distinct().toList()));
  }

  private static List<ListedCertificate> parse(
      List<TlsCertificate> certificates, String key, Problems problems) {
    List<ListedCertificate> parsed = new ArrayList<>();
    for (TlsCertificate each : certificates) {
      try {
        parsed.add(
            new ListedCertificate(
                Role.ANCHOR, each.source(), ParsedCertificate.of(each.certificate())));
      } catch (FaultException e) {
        problems.add(key, "cannot use " + each.source() + ": " + e.getMessage(), null);
      }
    }
    return parsed;
  }

  private static List<ListedCertificate> anchorsOfJdk(Problems problems) {
    List<ListedCertificate> anchors = new ArrayList<>();
    X509Certificate[] defaults;
    try {
      TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
      factory.init((KeyStore) null);
      defaults = ((X509TrustManager) factory.getTrustManagers()[0]).getAcceptedIssuers();
    } catch (GeneralSecurityException | RuntimeException e) {
      // Where BC-FIPS is the first provider, it throws for a store that is given no password.
      problems.add(
          TrustSources.AUTHORITIES,
          "it is not set, and the JDK's default CAs cannot be read",
          "set it, or check the javax.net.ssl.trustStore properties",
          e,
          0);
      return anchors;
    }
    for (X509Certificate each : defaults) {
      try {
        anchors.add(
            new ListedCertificate(
                Role.ANCHOR, "the JDK's default CAs", ParsedCertificate.of(each)));
      } catch (FaultException e) {
        LOG.warn("One of the JDK's default CAs is left out: {}", e.getMessage());
      }
    }
    return anchors;
  }

  private void warn(String warning) {
    LOG.warn("TLS context {}: {}", SafeText.quote(name), warning);
  }
}
