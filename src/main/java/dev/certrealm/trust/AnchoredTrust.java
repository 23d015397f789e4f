package dev.certrealm.trust;

import dev.certrealm.trust.ListedCertificate.Role;
import dev.certrealm.x509.DistinguishedName;
import dev.certrealm.x509.ParsedCertificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A realm's own certificates, indexed by subject, and the rules that paths to them must meet. */
final class AnchoredTrust implements Trust {
  private final List<ListedCertificate> listed;
  private final PathRules rules;

  private final Map<ParsedCertificate, Role> roles = new HashMap<>();
  private final Map<DistinguishedName, Set<ParsedCertificate>> anchors;
  private final Map<DistinguishedName, Set<ParsedCertificate>> pinned;
  private final Map<DistinguishedName, Set<ParsedCertificate>> intermediates;

  AnchoredTrust(List<ListedCertificate> listed, PathRules rules) {
    this.listed = List.copyOf(listed);
    this.rules = rules;
    listed.stream()
        .filter(each -> each.role() != Role.INTERMEDIATE)
        .forEach(
            each ->
                roles.merge(
                    each.certificate(),
                    each.role(),
                    (one, other) -> one == Role.ANCHOR ? one : other));
    this.anchors = index(listed, Role.ANCHOR);
    this.pinned = index(listed, Role.PINNED);
    this.intermediates = index(listed, Role.INTERMEDIATE);
  }

  private static Map<DistinguishedName, Set<ParsedCertificate>> index(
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
  public List<ListedCrl> crls() {
    Revocation revocation = rules.revocation();
    return revocation == null ? List.of() : revocation.crls();
  }

  @Override
  public List<String> warningsAt(Instant now) {
    return TrustWarnings.of(this, rules, now);
  }

  @Override
  public List<String> admitsBeyond(Trust context) {
    return context instanceof AnchoredTrust other
        ? TrustWarnings.beyond(rules, other.rules)
        : List.of();
  }

  @Override
  public long version() {
    Revocation revocation = rules.revocation();
    return revocation == null ? 0 : revocation.version();
  }

  /** Tells whether these very bytes are listed, as an anchor or as pinned. */
  boolean admits(ParsedCertificate client) {
    return roles.containsKey(client);
  }

  boolean isAnchor(ParsedCertificate certificate) {
    return roles.get(certificate) == Role.ANCHOR;
  }

  /** Tells whether these very bytes are listed, as an anchor or as an intermediate. */
  boolean listsAsIssuer(ParsedCertificate certificate) {
    return isAnchor(certificate)
        || intermediates.getOrDefault(certificate.subject(), Set.of()).contains(certificate);
  }

  /** Returns all that might have issued a certificate, going by name alone. */
  List<ParsedCertificate> issuersOf(ParsedCertificate certificate, PresentedChain chain) {
    return issuersNamed(certificate.issuer(), chain.hintsNamed(certificate.issuer()));
  }

  /** Returns the listed certificates of a name, and the given hints, that may sign for others. */
  List<ParsedCertificate> issuersNamed(DistinguishedName name, List<ParsedCertificate> hints) {
    // The listed come first, since they are the ones that keep what has been worked out about them.
    Set<ParsedCertificate> issuers = new LinkedHashSet<>(anchorsNamed(name));
    issuers.addAll(intermediates.getOrDefault(name, Set.of()));
    issuers.addAll(hints);
    // A pinned key never issues, in whichever certificate it comes.
    Set<ParsedCertificate> barred = pinnedNamed(name);
    issuers.removeIf(issuer -> issuer.isSameEntityAsAny(barred));
    return new ArrayList<>(issuers);
  }

  Set<ParsedCertificate> anchorsNamed(DistinguishedName subject) {
    return anchors.getOrDefault(subject, Set.of());
  }

  Set<ParsedCertificate> pinnedNamed(DistinguishedName subject) {
    return pinned.getOrDefault(subject, Set.of());
  }
}
