package dev.certrealm.x509;

import dev.certrealm.diagnostics.Internal;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.bouncycastle.asn1.x509.PolicyConstraints;
import org.cryptacular.x509.ExtensionReader;
import org.jspecify.annotations.Nullable;

/**
 * The extensions that decide about a path, each null where the certificate lacks it. The JDK takes
 * a malformed extension for an absent one, which would lift its restriction; here it is an error.
 *
 * @param policyMappings the subject's policies for each of the issuer's; empty if there are none
 * @param critical the OIDs of the critical ones, in the certificate's order
 * @param all every extension, undecoded
 */
@Internal
public record Extensions(
    @Nullable BasicConstraints basicConstraints,
    @Nullable KeyUsage keyUsage,
    @Nullable List<String> extendedKeyUsage,
    List<GeneralName> alternativeNames,
    @Nullable NameConstraints nameConstraints,
    @Nullable List<String> policies,
    Map<String, List<String>> policyMappings,
    @Nullable PolicyConstraints policyConstraints,
    @Nullable ASN1Integer inhibitAnyPolicy,
    List<String> critical,
    List<Extension> all) {

  static Extensions of(X509Certificate certificate, List<Extension> all)
      throws CertificateParsingException {
    ExtensionReader reader = new ExtensionReader(certificate);
    List<String> critical = new ArrayList<>();
    for (Extension extension : all) {
      if (extension.isCritical()) {
        critical.add(extension.getExtnId().getId());
      }
    }
    List<GeneralName> alternativeNames =
        decode(
            all,
            Extension.subjectAlternativeName,
            "subject alternative name",
            value -> List.of(GeneralNames.getInstance(value).getNames()));
    return new Extensions(
        decode(all, Extension.basicConstraints, "basic constraints", BasicConstraints::getInstance),
        decode(all, Extension.keyUsage, "key usage", KeyUsage::getInstance),
        decode(all, Extension.extendedKeyUsage, "extended key usage", Extensions::oids),
        Objects.requireNonNullElse(alternativeNames, List.of()),
        decode(all, Extension.nameConstraints, "name constraints", NameConstraints::getInstance),
        decode(
            all, Extension.certificatePolicies, "certificate policies", value -> policies(reader)),
        Objects.requireNonNullElse(
            decode(all, Extension.policyMappings, "policy mappings", Extensions::mappings),
            Map.of()),
        decode(
            all, Extension.policyConstraints, "policy constraints", PolicyConstraints::getInstance),
        decode(all, Extension.inhibitAnyPolicy, "inhibit anyPolicy", ASN1Integer::getInstance),
        critical,
        all);
  }

  /** Returns the identifier of the subject's key, in hexadecimal. */
  public @Nullable String subjectKeyId() {
    return keyId(
        Extension.subjectKeyIdentifier, value -> ASN1OctetString.getInstance(value).getOctets());
  }

  /** Returns the identifier of the issuer's key, in hexadecimal. */
  public @Nullable String authorityKeyId() {
    return keyId(
        Extension.authorityKeyIdentifier,
        value -> AuthorityKeyIdentifier.getInstance(value).getKeyIdentifierOctets());
  }

  /** Key identifiers only order the search, so a broken one counts as absent. */
  private @Nullable String keyId(ASN1ObjectIdentifier type, Function<ASN1Encodable, byte[]> read) {
    try {
      return decode(all, type, "key identifier", read.andThen(HexFormat.of()::formatHex));
    } catch (CertificateParsingException e) {
      return null;
    }
  }

  private static List<String> oids(ASN1Encodable sequence) {
    List<String> oids = new ArrayList<>();
    for (ASN1Encodable each : ASN1Sequence.getInstance(sequence)) {
      oids.add(ASN1ObjectIdentifier.getInstance(each).getId());
    }
    return oids;
  }

  private static List<String> policies(ExtensionReader reader) {
    return reader.readCertificatePolicies().stream()
        .map(policy -> policy.getPolicyIdentifier().getId())
        .toList();
  }

  private static Map<String, List<String>> mappings(ASN1Encodable value) {
    Map<String, List<String>> mappings = new HashMap<>();
    for (ASN1Encodable pair : ASN1Sequence.getInstance(value)) {
      List<String> policies = oids(pair);
      if (policies.size() != 2) {
        throw new IllegalArgumentException("a mapping is not a pair");
      }
      mappings.computeIfAbsent(policies.get(0), issuers -> new ArrayList<>()).add(policies.get(1));
    }
    return mappings;
  }

  private static <T> @Nullable T decode(
      List<Extension> all, ASN1ObjectIdentifier type, String name, Function<ASN1Encodable, T> read)
      throws CertificateParsingException {
    for (Extension extension : all) {
      if (extension.getExtnId().equals(type)) {
        try {
          return Objects.requireNonNull(read.apply(extension.getParsedValue()));
        } catch (RuntimeException | StackOverflowError e) {
          throw new CertificateParsingException("its " + name + " extension cannot be decoded", e);
        }
      }
    }
    return null;
  }
}
