package dev.certrealm.x509;

import dev.certrealm.diagnostics.Internal;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.bouncycastle.asn1.x509.PolicyConstraints;
import org.cryptacular.x509.ExtensionReader;
import org.jspecify.annotations.Nullable;

/**
 * The extensions that decide about a path, each null where the certificate lacks it. The JDK takes
 * a malformed extension for an absent one, which would lift its restriction; here it is an error.
 */
@Internal
public record Extensions(
    @Nullable BasicConstraints basicConstraints,
    @Nullable KeyUsage keyUsage,
    @Nullable List<String> extendedKeyUsage,
    List<GeneralName> alternativeNames,
    @Nullable NameConstraints nameConstraints,
    @Nullable List<String> policies,
    @Nullable PolicyConstraints policyConstraints,
    @Nullable ASN1Integer inhibitAnyPolicy,
    @Nullable String subjectKeyId,
    @Nullable String authorityKeyId,
    Set<String> critical) {

  static Extensions of(X509Certificate certificate) throws CertificateParsingException {
    Decoder decoder = new Decoder(certificate);
    ExtensionReader reader = new ExtensionReader(certificate);
    List<GeneralName> alternativeNames =
        decoder.decode(
            Extension.subjectAlternativeName,
            "subject alternative name",
            () -> List.of(reader.readSubjectAlternativeName().getNames()));
    return new Extensions(
        decoder.decode(
            Extension.basicConstraints, "basic constraints", reader::readBasicConstraints),
        decoder.decode(Extension.keyUsage, "key usage", reader::readKeyUsage),
        decoder.decode(
            Extension.extendedKeyUsage,
            "extended key usage",
            () -> reader.readExtendedKeyUsage().stream().map(KeyPurposeId::getId).toList()),
        Objects.requireNonNullElse(alternativeNames, List.of()),
        decoder.decode(
            Extension.nameConstraints,
            "name constraints",
            () -> NameConstraints.getInstance(decoder.bytes(Extension.nameConstraints))),
        decoder.decode(
            Extension.certificatePolicies, "certificate policies", () -> policies(reader)),
        decoder.decode(
            Extension.policyConstraints,
            "policy constraints",
            () -> PolicyConstraints.getInstance(decoder.bytes(Extension.policyConstraints))),
        decoder.decode(
            Extension.inhibitAnyPolicy,
            "inhibit anyPolicy",
            () -> ASN1Integer.getInstance(decoder.bytes(Extension.inhibitAnyPolicy))),
        keyId(
            () ->
                Optional.ofNullable(reader.readSubjectKeyIdentifier())
                    .map(id -> id.getKeyIdentifier())),
        keyId(
            () ->
                Optional.ofNullable(reader.readAuthorityKeyIdentifier())
                    .map(id -> id.getKeyIdentifierOctets())),
        Set.copyOf(Objects.requireNonNullElse(certificate.getCriticalExtensionOIDs(), Set.of())));
  }

  private static List<String> policies(ExtensionReader reader) {
    return reader.readCertificatePolicies().stream()
        .map(policy -> policy.getPolicyIdentifier().getId())
        .toList();
  }

  /** Key identifiers only order the search, so a broken one counts as absent. */
  private static @Nullable String keyId(Supplier<Optional<byte[]>> read) {
    try {
      return read.get().map(HexFormat.of()::formatHex).orElse(null);
    } catch (RuntimeException e) {
      return null;
    }
  }

  private record Decoder(X509Certificate certificate) {
    <T> @Nullable T decode(ASN1ObjectIdentifier oid, String name, Supplier<T> read)
        throws CertificateParsingException {
      if (certificate.getExtensionValue(oid.getId()) == null) {
        return null;
      }
      try {
        return Objects.requireNonNull(read.get());
      } catch (RuntimeException e) {
        throw new CertificateParsingException("its " + name + " extension cannot be decoded", e);
      }
    }

    byte[] bytes(ASN1ObjectIdentifier oid) {
      return ASN1OctetString.getInstance(certificate.getExtensionValue(oid.getId())).getOctets();
    }
  }
}
