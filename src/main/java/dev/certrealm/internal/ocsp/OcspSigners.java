package dev.certrealm.internal.ocsp;

import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.cert.Extensions;
import dev.certrealm.internal.cert.KeyUsage;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.SignedData;
import dev.certrealm.internal.diagnostics.FaultException;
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

/** Who may sign an OCSP answer: the CA, or a delegate that it issued itself (RFC 6960, 4.2.2.2). */
record OcspSigners(List<ParsedCertificate> caPath, SignatureRules rules, Instant now) {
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

  static boolean canBeRevoked(ParsedCertificate delegate) {
    return delegate.certificate().getExtensionValue(NO_CHECK) == null;
  }

  /** Returns the delegate that signed, or nothing if the CA did. Fails if neither did. */
  Optional<ParsedCertificate> delegateOf(OcspResponse response) throws IOException {
    SignedData answer = response.signed();
    Optional<String> byCa = rules.objection(answer, caPath);
    if (byCa.isEmpty()) {
      return Optional.empty();
    }
    String cause = byCa.get();
    for (ParsedCertificate candidate : certificatesIn(response)) {
      List<ParsedCertificate> path = Stream.concat(Stream.of(candidate), caPath.stream()).toList();
      Optional<String> objection = rules.objection(answer, path);
      if (objection.isEmpty()) {
        objection = lackOfAuthority(candidate);
        if (objection.isEmpty()) {
          return Optional.of(candidate);
        }
        cause = "it is signed by " + candidate + ", and " + objection.get();
      } else if (cause.equals(byCa.get()) && lackOfAuthority(candidate).isEmpty()) {
        cause = objection.get();
      }
    }
    throw new BadDataException("its answer does not count, as " + cause);
  }

  private Optional<String> lackOfAuthority(ParsedCertificate delegate) {
    ParsedCertificate ca = caPath.get(0);
    List<String> purposes = delegate.extensions().extendedKeyUsage();

    if (!delegate.issuer().equals(ca.subject())) {
      return Optional.of("that certificate was not issued by " + ca);
    } else if (purposes == null || !purposes.contains(OCSP_SIGNING)) {
      return Optional.of("that certificate lacks the extended key usage OCSPSigning");
    } else if (!delegate.extensions().allows(KeyUsage.DIGITAL_SIGNATURE)
        && !delegate.extensions().allows(KeyUsage.NON_REPUDIATION)) {
      return Optional.of("that certificate's key usage lacks digitalSignature");
    } else if (!delegate.isValidAt(now)) {
      return Optional.of(
          "that certificate is valid only from "
              + delegate.notBefore()
              + " to "
              + delegate.notAfter());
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
