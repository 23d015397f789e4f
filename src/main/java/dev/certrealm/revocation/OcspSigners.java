package dev.certrealm.revocation;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.trust.SignatureRules;
import dev.certrealm.x509.KeyUsage;
import dev.certrealm.x509.ParsedCertificate;
import dev.certrealm.x509.SignatureAlgorithm;
import dev.certrealm.x509.SignedData;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ocsp.BasicOCSPResponse;
import org.bouncycastle.asn1.ocsp.OCSPObjectIdentifiers;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyPurposeId;

/** Who may sign an OCSP answer: the CA, or a delegate that it issued itself (RFC 6960, 4.2.2.2). */
record OcspSigners(List<ParsedCertificate> caPath, SignatureRules rules, Instant now) {
  private static final int MOST_CERTIFICATES = 16;
  private static final String NO_CHECK = OCSPObjectIdentifiers.id_pkix_ocsp_nocheck.getId();
  private static final Set<String> PROCESSED =
      Set.of(
          Extension.basicConstraints.getId(),
          Extension.keyUsage.getId(),
          Extension.extendedKeyUsage.getId(),
          Extension.subjectAlternativeName.getId(),
          Extension.certificatePolicies.getId(),
          NO_CHECK);

  static boolean canBeRevoked(ParsedCertificate delegate) {
    return delegate.certificate().getExtensionValue(NO_CHECK) == null;
  }

  /** Returns the delegate that signed, or nothing if the CA did. Fails if neither did. */
  Optional<ParsedCertificate> delegateOf(BasicOCSPResponse response) throws IOException {
    SignedData answer =
        new SignedData(
            out -> out.write(response.getTbsResponseData().getEncoded(ASN1Encoding.DER)),
            SignatureAlgorithm.of(response.getSignatureAlgorithm().getEncoded()),
            response.getSignature().getOctets());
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
    } else if (purposes == null || !purposes.contains(KeyPurposeId.id_kp_OCSPSigning.getId())) {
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

  private static List<ParsedCertificate> certificatesIn(BasicOCSPResponse response)
      throws IOException {
    List<ParsedCertificate> certificates = new ArrayList<>();
    if (response.getCerts() == null) {
      return certificates;
    } else if (response.getCerts().size() > MOST_CERTIFICATES) {
      throw new BadDataException("its answer is over the limit of 16 certificates");
    }
    for (ASN1Encodable each : response.getCerts()) {
      try {
        byte[] der = each.toASN1Primitive().getEncoded();
        certificates.add(ParsedCertificate.of(der));
      } catch (FaultException e) {
        throw new BadDataException("in its answer, " + e.getMessage());
      }
    }
    return certificates;
  }
}
