package dev.certrealm.trust;

import dev.certrealm.trust.ListedCertificate.Role;
import dev.certrealm.x509.ParsedCertificate;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;

/** A realm's own certificates, indexed by subject, and the rules that paths to them must meet. */
final class AnchoredTrust implements Trust {
  private final List<ListedCertificate> listed;
  private final PathRules rules;
  private final Map<X500Principal, Set<ParsedCertificate>> anchors;
  private final Map<X500Principal, Set<ParsedCertificate>> pinned;
  private final Map<X500Principal, Set<ParsedCertificate>> intermediates;

  AnchoredTrust(List<ListedCertificate> listed, PathRules rules) {
    this.listed = List.copyOf(listed);
    this.rules = rules;
    this.anchors = index(listed, Role.ANCHOR);
    this.pinned = index(listed, Role.PINNED);
    this.intermediates = index(listed, Role.INTERMEDIATE);
  }

  private static Map<X500Principal, Set<ParsedCertificate>> index(
      List<ListedCertificate> listed, Role role) {
    return listed.stream()
        .filter(each -> each.role() == role)
        .map(ListedCertificate::certificate)
        .collect(Collectors.groupingBy(ParsedCertificate::subject, Collectors.toSet()));
  }

  @Override
  public Verdict judge(PresentedChain chain, Instant now) {
    return new PathSearch(this, rules, chain, now).run();
  }

  @Override
  public List<ListedCertificate> certificates() {
    return listed;
  }

  @Override
  public long version() {
    Revocation revocation = rules.revocation();
    return revocation == null ? 0 : revocation.version();
  }

  /** Tells whether these very bytes are listed, as an anchor or as pinned. */
  boolean admits(ParsedCertificate client) {
    return isAnchor(client) || pinnedNamed(client.subject()).contains(client);
  }

  boolean isAnchor(ParsedCertificate certificate) {
    return anchorsNamed(certificate.subject()).contains(certificate);
  }

  /** Returns all that might have issued a certificate, going by name alone. */
  Stream<ParsedCertificate> issuersOf(ParsedCertificate certificate, PresentedChain chain) {
    return issuersNamed(certificate.issuer(), chain.hintsNamed(certificate.issuer()));
  }

  /** Returns the listed certificates of a name, and the given hints, that may sign for others. */
  Stream<ParsedCertificate> issuersNamed(X500Principal name, List<ParsedCertificate> hints) {
    return Stream.of(anchorsNamed(name), intermediates.getOrDefault(name, Set.of()), hints)
        .flatMap(found -> found.stream())
        .distinct()
        // A pinned key never issues, in whichever certificate it comes.
        .filter(issuer -> pinnedNamed(name).stream().noneMatch(issuer::isSameEntityAs));
  }

  Set<ParsedCertificate> anchorsNamed(X500Principal subject) {
    return anchors.getOrDefault(subject, Set.of());
  }

  Set<ParsedCertificate> pinnedNamed(X500Principal subject) {
    return pinned.getOrDefault(subject, Set.of());
  }
}
