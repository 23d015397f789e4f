package dev.certrealm.internal.cli;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.config.Loaded;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.path.ListedCertificate;
import dev.certrealm.internal.path.ListedCrl;
import dev.certrealm.internal.path.Trust;
import dev.certrealm.internal.realm.Realm;
import dev.certrealm.tls.TlsCertificate;
import dev.certrealm.tls.TlsConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/** The certificates and CRLs that settings list, in each realm and TLS context. */
record Inventory(List<Holder> realms, List<Holder> tlsContexts) {
  /** A realm or a TLS context; {@code kind} is "realm" or "ssl". */
  record Holder(String kind, String name, List<Item> certificates, List<Item> crls) {
    List<Item> items() {
      return Stream.concat(certificates.stream(), crls.stream()).toList();
    }

    @Override
    public String toString() {
      return kind + " " + SafeText.escape(name);
    }
  }

  /**
   * A certificate or a CRL.
   *
   * @param name a certificate's subject, or a CRL's issuer
   * @param end its last second, or its next update if it has one
   * @param words all of this but the use, for a person
   */
  record Item(String use, X500Principal name, String file, @Nullable Instant end, String words) {
    boolean endsWithin(Duration notice, Instant now) {
      return end != null && Duration.between(now, end).compareTo(notice) <= 0;
    }
  }

  static Inventory of(Loaded loaded, Instant now) {
    return new Inventory(
        loaded.realms().stream().map(realm -> holder(realm, now)).toList(),
        loaded.tlsContexts().values().stream().map(context -> holder(context, now)).toList());
  }

  /** Names each certificate and CRL that has ended, or will within that time. */
  List<String> endingWithin(Duration notice, Instant now) {
    return Stream.concat(realms.stream(), tlsContexts.stream())
        .flatMap(
            holder ->
                holder.items().stream()
                    .filter(item -> item.endsWithin(notice, now))
                    .map(item -> holder + ": " + item.use() + " " + item.words()))
        .toList();
  }

  private static Holder holder(Realm realm, Instant now) {
    Trust trust = realm.trust().get();
    return new Holder(
        "realm",
        realm.name(),
        trust.certificatesAndSigners().stream().map(listed -> item(listed, now)).toList(),
        Stream.concat(
                trust.crls().stream(),
                Stream.ofNullable(trust.revocation())
                    .flatMap(check -> check.awaitFetchedCrls(now).stream()))
            .map(crl -> item(crl, now))
            .toList());
  }

  private static Holder holder(TlsConfig context, Instant now) {
    return new Holder(
        "ssl",
        context.name(),
        context.certificates().stream().map(each -> item(each, now)).toList(),
        List.of());
  }

  private static Item item(TlsCertificate each, Instant now) {
    X500Principal subject = each.certificate().getSubjectX500Principal();
    String file = each.file().map(Path::toString).orElse("code");
    Instant end = each.certificate().getNotAfter().toInstant();
    String words =
        "%s in %s %s at %s"
            .formatted(
                SafeText.quote(subject.toString()),
                SafeText.escape(file),
                now.isAfter(end) ? "expired" : "expires",
                end);
    return new Item(each.use().name().toLowerCase(Locale.ROOT), subject, file, end, words);
  }

  private static Item item(ListedCertificate listed, Instant now) {
    ParsedCertificate certificate = listed.certificate();
    return new Item(
        listed.role().name().toLowerCase(Locale.ROOT),
        certificate.certificate().getSubjectX500Principal(),
        listed.source(),
        certificate.notAfter(),
        "%s in %s %s"
            .formatted(
                certificate,
                SafeText.escape(listed.source()),
                listed.dateWarning(now).orElse("expires at " + certificate.notAfter())));
  }

  private static Item item(ListedCrl crl, Instant now) {
    return new Item(
        crl.isDelta() ? "delta crl" : "crl",
        new X500Principal(crl.issuer().encoded()),
        crl.source().replaceFirst("^in ", ""),
        crl.nextUpdate(),
        crl + " " + crl.dateWarning(now).orElse("has its next update at " + crl.nextUpdate()));
  }
}
