package dev.certrealm.internal.ocsp;

import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.cert.Extensions;
import dev.certrealm.internal.cert.KeyUsage;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.SignedData;
import dev.certrealm.internal.cert.SubjectKey;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.signature.AlgorithmPolicy;
import dev.certrealm.internal.signature.SignatureRules;
import dev.certrealm.internal.status.BadDataException;
import dev.certrealm.internal.status.CriticalExtensions;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Who may sign an OCSP answer: the CA, a delegate that it issued itself, or a responder that the
 * operator lists (RFC 6960, 4.2.2.2).
 */
record OcspSigners(
    List<ParsedCertificate> caPath,
    List<ParsedCertificate> listed,
    SignatureRules rules,
    Instant now) {
  private static final int MOST_CERTIFICATES = 16;
  private static final String NO_CHECK = "1.3.6.1.5.5.7.48.1.5";
  private static final String OCSP_SIGNING = "1.3.6.1.5.5.7.3.9";
  private static final Set<String> PROCESSED =
      Set.of(
          Extensions.Type.BASIC_CONSTRAINTS.oid(),
          Extensions.Type.KEY_USAGE.oid(),
          Extensions.Type.EXTENDED_KEY_USAGE.oid(),
          Extensions.Type.ALTERNATIVE_NAMES.oid(),
          Extensions.Type.POLICIES.oid(),
          NO_CHECK);

  /** Returns who signed, and fails if that is none of them. */
  OcspSigner signerOf(OcspResponse response) throws IOException {
    SignedData answer = response.signed();
    Optional<String> byCa = rules.objection(answer, caPath);
    if (byCa.isEmpty()) {
      return new OcspSigner(null, false, false, weaknessOf(answer, caPath).orElse(null));
    }
    String cause = byCa.get();
    for (ParsedCertificate responder : listed) {
      if (rules.objection(answer, List.of(responder)).isEmpty()) {
        Optional<String> objection = outOfDate(responder);
        if (objection.isEmpty()) {
          String weakness = weaknessOf(answer, List.of(responder)).orElse(null);
          return new OcspSigner(responder, true, canBeRevoked(responder), weakness);
        }
        cause = "it is signed by " + responder + ", and " + objection.get();
      }
    }
    for (ParsedCertificate candidate : certificatesIn(response)) {
      List<ParsedCertificate> path = Stream.concat(Stream.of(candidate), caPath.stream()).toList();
      Optional<String> objection = rules.objection(answer, path);
      if (objection.isEmpty()) {
        objection = lackOfAuthority(candidate);
        if (objection.isEmpty()) {
          Optional<String> weakness = weaknessOf(answer, path).or(() -> weaknessOf(candidate));
          return new OcspSigner(candidate, false, canBeRevoked(candidate), weakness.orElse(null));
        }
        cause = "it is signed by " + candidate + ", and " + objection.get();
      } else if (cause.equals(byCa.get()) && lackOfAuthority(candidate).isEmpty()) {
        cause = objection.get();
      }
    }
    throw new BadDataException(
        "its answer does not count, as "
            + cause
            + " (a responder with a certificate of its own goes in revocation.ocsp_signers)");
  }

  private boolean canBeRevoked(ParsedCertificate responder) {
    return responder.certificate().getExtensionValue(NO_CHECK) == null
        && responder.issuer().equals(caPath.get(0).subject())
        && rules.objection(responder.signed(), caPath).isEmpty();
  }

  private Optional<String> weaknessOf(SignedData answer, List<ParsedCertificate> signerPath) {
    return rules.weakness(answer.algorithm(), SubjectKey.of(signerPath));
  }

  /** {@code revocation.allow_sha1} is for answers, not for certificates. */
  private Optional<String> weaknessOf(ParsedCertificate delegate) {
    return AlgorithmPolicy.weakness(delegate.signed().algorithm(), rules.allowLegacyAlgorithms())
        .map(why -> "it is signed by " + delegate + ", and as for that certificate, " + why);
  }

  private Optional<String> outOfDate(ParsedCertificate responder) {
    return responder.isValidAt(now)
        ? Optional.empty()
        : Optional.of(
            "that certificate is valid only from %s to %s"
                .formatted(responder.notBefore(), responder.notAfter()));
  }

  private Optional<String> lackOfAuthority(ParsedCertificate delegate) {
    ParsedCertificate ca = caPath.get(0);
    List<String> purposes = delegate.extensions().extendedKeyUsage();

    if (!delegate.issuer().equals(ca.subject())) {
      return Optional.of(
          "that certificate was not issued by " + ca + ", nor is it in revocation.ocsp_signers");
    } else if (purposes == null || !purposes.contains(OCSP_SIGNING)) {
      return Optional.of("that certificate lacks the extended key usage OCSPSigning");
    } else if (!delegate.extensions().allows(KeyUsage.DIGITAL_SIGNATURE)
        && !delegate.extensions().allows(KeyUsage.NON_REPUDIATION)) {
      return Optional.of("that certificate's key usage lacks digitalSignature");
    } else if (!delegate.isValidAt(now)) {
      return outOfDate(delegate);
    }
    return delegate.extensions().critical().stream()
        .filter(oid -> !PROCESSED.contains(oid))
        .findFirst()
        .map(oid -> CriticalExtensions.objection("that certificate", oid))
        .or(
            () ->
                rules
                    .objection(delegate.signed(), caPath)
                    .map(why -> "as for that certificate, " + why));
  }

  private static List<ParsedCertificate> certificatesIn(OcspResponse response) throws IOException {
    List<ParsedCertificate> certificates = new ArrayList<>();
    if (response.certificates().size() > MOST_CERTIFICATES) {
      throw new BadDataException("its answer is over the limit of 16 certificates");
    }
    for (DerValue each : response.certificates()) {
      try {
        certificates.add(ParsedCertificate.of(each.encoded()));
      } catch (FaultException e) {
        throw new BadDataException("in its answer, " + e.getMessage());
      }
    }
    return certificates;
  }
}
