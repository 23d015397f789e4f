package dev.certrealm.internal.status;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.KeyUsage;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.SubjectKey;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.path.RevocationContext;
import dev.certrealm.internal.signature.SignatureRules;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds who signed a CRL, and whether they may (RFC 5280, 6.3.3 f and g). Not thread-safe. */
public final class CrlSigners {
  private final RevocationContext context;
  private final boolean checksCas;
  private final StatusQuery query;
  private final Map<List<ParsedCertificate>, List<List<ParsedCertificate>>> paths = new HashMap<>();
  private final Map<List<ParsedCertificate>, Status> standings = new HashMap<>();
  private final Set<ParsedCertificate> inQuestion = new HashSet<>();

  CrlSigners(RevocationContext context, boolean checksCas, StatusQuery query) {
    this.context = context;
    this.checksCas = checksCas;
    this.query = query;
  }

  /** Returns the CRL's signer, or nothing after adding why it has none. */
  public Optional<Signer> of(Signed crl, Target target, Consumer<String> objections)
      throws FaultException {
    List<String> causes = new ArrayList<>();
    Signer unconfirmed = null;
    // These are checked as a part of the path itself.
    for (List<ParsedCertificate> path : onPath(crl.issuer(), target)) {
      if (hasSigned(path, crl, context.signatures(), causes)) {
        if (!isAnotherCa(path, target)) {
          return Optional.of(new Signer(SubjectKey.of(path), Status.Good.UNBOUNDED));
        }
        unconfirmed = anotherCa(path);
      }
    }
    String revoked = null;
    for (List<ParsedCertificate> path : offPath(crl.issuer(), target)) {
      if (!hasSigned(path, crl, context.signatures(), causes)) {
        continue;
      }
      Status standing = standingOf(path, target);
      if (standing instanceof Status.Revoked revocation) {
        revoked = "its signer " + path.get(0) + " or a CA above it " + revocation.fact();
      } else if (isAnotherCa(path, target)) {
        unconfirmed = anotherCa(path);
      } else if (!underOwnAnchor(path.get(0), target).contains(path)) {
        unconfirmed = Signer.thatCannotClear(path, noSigner(crl, List.of()));
      } else if (standing instanceof Status.Unknown doubt) {
        unconfirmed =
            Signer.thatCannotClear(
                path,
                "the status of the CRL signer %s is unknown (%s)"
                    .formatted(crl.issuer(), doubt.text()));
      } else {
        return Optional.of(new Signer(SubjectKey.of(path), standing));
      }
    }
    // A client must not silence a key by sending some revoked certificate for it.
    if (unconfirmed != null) {
      return Optional.of(unconfirmed);
    }
    objections.accept(revoked != null ? revoked : noSigner(crl, causes));
    return Optional.empty();
  }

  /** Returns the validated path of everyone who has the name to sign a certificate's CRLs. */
  public List<List<ParsedCertificate>> candidatesFor(Target target) throws FaultException {
    List<List<ParsedCertificate>> candidates = new ArrayList<>();
    for (DistinguishedName name : target.crlIssuers()) {
      candidates.addAll(onPath(name, target));
      candidates.addAll(offPath(name, target));
    }
    return candidates;
  }

  /** Tells whether a path's first certificate signed the CRL and may, or adds why not. */
  public static boolean hasSigned(
      List<ParsedCertificate> path, Signed crl, SignatureRules rules, List<String> causes) {
    Optional<String> objection =
        maySignCrls(path.get(0))
            ? crl.objection(path, rules)
            : Optional.of("the key usage of " + path.get(0) + " lacks cRLSign");
    objection.ifPresent(causes::add);
    return objection.isEmpty();
  }

  public static String noSigner(Signed crl, List<String> causes) {
    return causes.isEmpty()
        ? "no valid certificate with cRLSign is known for its issuer "
            + crl.issuer()
            + " under the same anchor (add it to intermediates)"
        : causes.get(0);
  }

  public static boolean maySignCrls(ParsedCertificate certificate) {
    return certificate.extensions().allows(KeyUsage.CRL_SIGN);
  }

  /**
   * Vault and AD CS keep a CRL for each key of a CA, so one key's list is silent on what the other
   * issued. Keys that a self-issued certificate joins share one list (PKITS 4.5).
   */
  private static boolean isAnotherCa(List<ParsedCertificate> signerPath, Target target) {
    ParsedCertificate signer = signerPath.get(0);
    ParsedCertificate ca = target.issuerPath().get(0);
    return signer.subject().equals(ca.subject())
        && signer.extensions().allows(KeyUsage.KEY_CERT_SIGN)
        && !signer.isSameEntityAs(ca)
        && !isIssuedBy(signerPath, ca)
        && !isIssuedBy(target.issuerPath(), signer);
  }

  private static boolean isIssuedBy(List<ParsedCertificate> path, ParsedCertificate issuer) {
    return path.size() > 1 && path.get(1).isSameEntityAs(issuer);
  }

  private static Signer anotherCa(List<ParsedCertificate> path) {
    return Signer.thatCannotClear(
        path,
        "the CRL of %s is signed by another CA key than the certificate is; add the CRL of the key that issued it"
            .formatted(path.get(0).subject()));
  }

  private static List<List<ParsedCertificate>> onPath(DistinguishedName name, Target target) {
    List<ParsedCertificate> above = target.issuerPath();
    return IntStream.range(0, above.size())
        .filter(i -> above.get(i).subject().equals(name))
        .mapToObj(i -> above.subList(i, above.size()))
        .toList();
  }

  private List<List<ParsedCertificate>> offPath(DistinguishedName name, Target target)
      throws FaultException {
    List<ParsedCertificate> above = target.issuerPath();

    List<List<ParsedCertificate>> found = new ArrayList<>();
    for (ParsedCertificate signer : context.candidatesNamed(name)) {
      // A client that was given its CA's name and no key usage must not gain a say by it.
      boolean isMeantToSign = signer.extensions().isCa() || signer.extensions().keyUsage() != null;
      if (!isMeantToSign || !maySignCrls(signer) || above.contains(signer)) {
        continue;
      }
      if (signer.notBefore().isAfter(context.now())) {
        query.reuseThrough(signer.notBefore().minusSeconds(1));
      }
      List<List<ParsedCertificate>> own = underOwnAnchor(signer, target);
      found.addAll(own.isEmpty() ? underOtherAnchors(signer, target) : own);
    }
    return found;
  }

  /**
   * A signer that is valid under another anchor of the same CAs can revoke, or the choice of a path
   * would decide whether its word counts.
   */
  private List<List<ParsedCertificate>> underOtherAnchors(ParsedCertificate signer, Target target)
      throws FaultException {
    List<ParsedCertificate> above = target.issuerPath();
    if (above.stream().anyMatch(ca -> ca.isSameEntityAs(signer) && maySignCrls(ca))) {
      return List.of();
    }
    List<ParsedCertificate> lineage = context.lineageOf(above);
    for (ParsedCertificate anchor : lineage) {
      List<List<ParsedCertificate>> found =
          context.isAnchor(anchor) ? pathsWithin(lineage, signer, anchor, target) : List.of();
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  private List<List<ParsedCertificate>> pathsWithin(
      List<ParsedCertificate> cas,
      ParsedCertificate signer,
      ParsedCertificate anchor,
      Target target)
      throws FaultException {
    List<ParsedCertificate> ends = List.of(signer, anchor);
    List<List<ParsedCertificate>> found = paths.get(ends);
    if (found == null) {
      found = context.pathsFrom(signer, anchor);
      paths.put(ends, found);
    }
    if (!signer.subject().equals(target.certificate().issuer())) {
      return found;
    }
    // Another key of the CA's comes from the CA or from above it, never from a sibling.
    Set<DistinguishedName> names =
        cas.stream().map(ParsedCertificate::subject).collect(Collectors.toSet());
    return found.stream()
        .filter(path -> path.stream().map(ParsedCertificate::subject).allMatch(names::contains))
        .toList();
  }

  private List<List<ParsedCertificate>> underOwnAnchor(ParsedCertificate signer, Target target)
      throws FaultException {
    List<ParsedCertificate> above = target.issuerPath();
    return pathsWithin(above, signer, above.get(above.size() - 1), target);
  }

  private Status standingOf(List<ParsedCertificate> path, Target target) throws FaultException {
    ParsedCertificate signer = path.get(0);
    if (inQuestion.contains(signer)) {
      // A signer speaks for itself only where its CA has named it for that (PKITS 4.14.30).
      return signer.equals(target.certificate()) && !signer.isSelfIssued()
          ? Status.Good.UNBOUNDED
          : new Status.Unknown(List.of("only its own CRL speaks for it"));
    }
    Status standing = standings.get(path);
    if (standing == null) {
      context.chargeSigner();
      inQuestion.add(signer);
      standing = askAbout(path);
      inQuestion.remove(signer);
      // What was found while another signer was in question may rest on that question.
      if (inQuestion.isEmpty()) {
        standings.put(path, standing);
      }
    }
    return standing;
  }

  private Status askAbout(List<ParsedCertificate> path) throws FaultException {
    Instant until = Collections.min(path.stream().map(ParsedCertificate::notAfter).toList());
    Status unknown = null;

    for (int i = checksCas ? path.size() - 2 : 0; i >= 0; i--) {
      Status status = query.statusOf(new Target(path.subList(i, path.size())));
      if (status instanceof Status.Revoked) {
        return status;
      } else if (status instanceof Status.Good good) {
        until = Freshness.earlier(until, good.until());
      } else {
        unknown = status;
      }
    }
    return unknown != null ? unknown : new Status.Good(until);
  }

  /** A key that signed a CRL. Unless its standing is good, it can revoke but not clear. */
  public record Signer(SubjectKey key, Status standing) {
    static Signer thatCannotClear(List<ParsedCertificate> path, String cause) {
      return new Signer(SubjectKey.of(path), new Status.Unknown(List.of(cause)));
    }
  }

  /** As much of a CRL as it takes to find its signer. */
  public interface Signed {
    DistinguishedName issuer();

    /** Says why it does not count as signed by the first certificate of a validated path. */
    Optional<String> objection(List<ParsedCertificate> signerPath, SignatureRules rules);
  }
}
