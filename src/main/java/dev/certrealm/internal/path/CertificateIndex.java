package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.checks.SignatureCheck;
import dev.certrealm.internal.path.ListedCertificate.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The certificates that some settings list, indexed by subject. Immutable. */
public final class CertificateIndex {
  private final List<ListedCertificate> listed;
  private final Map<ParsedCertificate, Role> roles = new HashMap<>();
  private final Set<ParsedCertificate> anchorsAndIntermediates = new HashSet<>();
  private final Map<DistinguishedName, List<ParsedCertificate>> issuers = new HashMap<>();
  private final Map<DistinguishedName, List<ParsedCertificate>> pinned = new HashMap<>();

  public CertificateIndex(List<ListedCertificate> listed) {
    this.listed = List.copyOf(listed);
    listed.forEach(each -> add(each.certificate(), each.role()));
  }

  private void add(ParsedCertificate certificate, Role role) {
    switch (role) {
      case ANCHOR -> {
        roles.put(certificate, role);
        addIssuer(certificate);
      }
      case INTERMEDIATE -> addIssuer(certificate);
      case PINNED -> {
        roles.putIfAbsent(certificate, role);
        pinned.computeIfAbsent(certificate.subject(), name -> new ArrayList<>(1)).add(certificate);
      }
      default -> throw new IllegalArgumentException("no path may hold a certificate as " + role);
    }
  }

  private void addIssuer(ParsedCertificate certificate) {
    if (anchorsAndIntermediates.add(certificate)) {
      issuers.computeIfAbsent(certificate.subject(), name -> new ArrayList<>(1)).add(certificate);
    }
  }

  public List<ListedCertificate> all() {
    return listed;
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
    return anchorsAndIntermediates.contains(certificate);
  }

  /** Returns all that might have issued a certificate, going by name alone. */
  List<ParsedCertificate> issuersOf(ParsedCertificate certificate, ClientChain chain) {
    return issuersNamed(certificate.issuer(), chain.intermediatesNamed(certificate.issuer()));
  }

  /** Returns the listed certificates of a name, and the sent ones, that may sign for others. */
  List<ParsedCertificate> issuersNamed(DistinguishedName name, List<ParsedCertificate> sent) {
    // Listed instances win over equal sent ones, since they remember their signature checks.
    List<ParsedCertificate> named = new ArrayList<>(issuers.getOrDefault(name, List.of()));
    for (ParsedCertificate intermediate : sent) {
      if (!named.contains(intermediate)) {
        named.add(intermediate);
      }
    }
    // A pinned key may not issue, even if the client sends it in another certificate.
    for (ParsedCertificate barred : pinnedNamed(name)) {
      named.removeIf(barred::isSameEntityAs);
    }
    return named;
  }

  boolean hasAnchorNamed(DistinguishedName subject) {
    return issuers.getOrDefault(subject, List.of()).stream().anyMatch(this::isAnchor);
  }

  List<ParsedCertificate> pinnedNamed(DistinguishedName subject) {
    return pinned.getOrDefault(subject, List.of());
  }

  /**
   * Returns a certificate, then its issuer and so on, as far as they are listed and their
   * signatures verify. Intermediates that a client sent are left out, so that it cannot change the
   * result.
   */
  List<ParsedCertificate> listedFrom(ParsedCertificate first, SignatureCheck signatures) {
    List<ParsedCertificate> path = new ArrayList<>();
    Optional<ParsedCertificate> next = Optional.of(first);
    while (next.isPresent()) {
      ParsedCertificate last = next.get();
      path.add(last);
      next =
          issuersNamed(last.issuer(), List.of()).stream()
              .filter(issuer -> !issuer.isSameEntityAsAny(path))
              .filter(issuer -> KeyIdMatch.of(last, issuer) != KeyIdMatch.DIFFERENT)
              .sorted()
              .filter(issuer -> signatures.isSignedBy(last, issuer))
              .findFirst();
    }
    return List.copyOf(path);
  }

  /**
   * Tells whether valid signatures lead from a listed CA to the client, for when the path search
   * has been given up. It works downwards and takes each intermediate once, so it needs no budget,
   * and never verifies with an untrusted key.
   */
  boolean isSignedUnderListedCa(ClientChain chain) {
    List<ParsedCertificate> unverified = new ArrayList<>(List.of(chain.client()));
    List<ParsedCertificate> verified = new ArrayList<>();
    for (int i = 0; i < unverified.size(); i++) {
      for (ParsedCertificate issuer : issuersOf(unverified.get(i), chain)) {
        List<ParsedCertificate> group = listsAsIssuer(issuer) ? verified : unverified;
        if (!group.contains(issuer)) {
          group.add(issuer);
        }
      }
    }
    for (int i = 0; i < verified.size() && unverified.contains(chain.client()); i++) {
      ParsedCertificate issuer = verified.get(i);
      List<ParsedCertificate> issued =
          unverified.stream()
              .filter(each -> each.issuer().equals(issuer.subject()))
              .filter(each -> chain.signatures().mayBeSignedBy(each, issuer))
              .toList();
      unverified.removeAll(issued);
      verified.addAll(issued);
    }
    return !unverified.contains(chain.client());
  }
}
