package dev.certrealm.testing;

import dev.certrealm.internal.cert.KeyPurposes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.NoSuchAlgorithmException;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x509.AccessDescription;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.DistributionPointName;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.OtherName;
import org.bouncycastle.asn1.x509.PolicyInformation;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;

/** The extensions of a certificate that is being described. */
final class ExtensionSet {
  private static final ASN1ObjectIdentifier UPN =
      new ASN1ObjectIdentifier("1.3.6.1.4.1.311.20.2.3");
  private static final Map<String, Integer> KEY_USAGES =
      Map.of(
          "digitalSignature", KeyUsage.digitalSignature,
          "nonRepudiation", KeyUsage.nonRepudiation,
          "keyEncipherment", KeyUsage.keyEncipherment,
          "dataEncipherment", KeyUsage.dataEncipherment,
          "keyAgreement", KeyUsage.keyAgreement,
          "keyCertSign", KeyUsage.keyCertSign,
          "cRLSign", KeyUsage.cRLSign,
          "encipherOnly", KeyUsage.encipherOnly,
          "decipherOnly", KeyUsage.decipherOnly);

  private final Map<ASN1ObjectIdentifier, Extension> given = new LinkedHashMap<>();
  private final Set<ASN1ObjectIdentifier> leftOut = new HashSet<>();
  private final List<GeneralName> names = new ArrayList<>();
  private final List<DistributionPoint> crlPoints = new ArrayList<>();
  private final List<AccessDescription> responders = new ArrayList<>();

  void basicConstraints(BasicConstraints constraints) {
    put(Extension.basicConstraints, true, constraints);
  }

  void addName(int tag, String name) {
    names.add(asciiName(tag, name));
  }

  private static GeneralName asciiName(int tag, String name) {
    if (name.chars().anyMatch(character -> character > 0x7f)) {
      throw new IllegalArgumentException("'" + name + "' is not ASCII, as such a name must be");
    }
    return new GeneralName(tag, name);
  }

  void addUpn(String name) {
    names.add(new GeneralName(GeneralName.otherName, new OtherName(UPN, new DERUTF8String(name))));
  }

  void keyUsage(List<String> usages) {
    int bits = 0;
    for (String usage : usages) {
      Integer bit = KEY_USAGES.get(usage);
      if (bit == null) {
        throw new IllegalArgumentException(
            "'" + usage + "' is not one of the key usages " + new TreeSet<>(KEY_USAGES.keySet()));
      }
      bits |= bit;
    }
    given.remove(Extension.keyUsage);
    if (bits != 0) {
      put(Extension.keyUsage, true, new KeyUsage(bits));
    }
  }

  void extendedKeyUsage(List<String> purposes) {
    putList(Extension.extendedKeyUsage, purposes.stream().map(ExtensionSet::purpose).toList());
  }

  void policies(List<String> oids) {
    putList(
        Extension.certificatePolicies,
        oids.stream().map(oid -> new PolicyInformation(new ASN1ObjectIdentifier(oid))).toList());
  }

  void addCrlUrl(String url) {
    GeneralNames name = new GeneralNames(asciiName(GeneralName.uniformResourceIdentifier, url));
    crlPoints.add(new DistributionPoint(new DistributionPointName(name), null, null));
    putList(Extension.cRLDistributionPoints, crlPoints);
  }

  void addOcspUrl(String url) {
    GeneralName name = asciiName(GeneralName.uniformResourceIdentifier, url);
    responders.add(new AccessDescription(AccessDescription.id_ad_ocsp, name));
    putList(Extension.authorityInfoAccess, responders);
  }

  void put(String oid, boolean critical, byte[] value) {
    ASN1ObjectIdentifier type = new ASN1ObjectIdentifier(oid);
    given.put(type, new Extension(type, critical, value.clone()));
  }

  private void put(ASN1ObjectIdentifier type, boolean critical, ASN1Encodable value) {
    given.put(type, extension(type, critical, value));
  }

  void leaveOut(String oid) {
    leftOut.add(new ASN1ObjectIdentifier(oid));
  }

  /** Returns those given, and those that follow from the keys and names unless they are given. */
  Collection<Extension> complete(PublicKey key, PublicKey issuerKey, boolean hasSubject)
      throws NoSuchAlgorithmException {
    JcaX509ExtensionUtils ids = new JcaX509ExtensionUtils();
    List<Extension> derived = new ArrayList<>();
    derived.add(
        extension(Extension.subjectKeyIdentifier, false, ids.createSubjectKeyIdentifier(key)));
    derived.add(
        extension(
            Extension.authorityKeyIdentifier, false, ids.createAuthorityKeyIdentifier(issuerKey)));
    if (!names.isEmpty()) {
      // RFC 5280, 4.2.1.6: with an empty subject, the names are critical.
      derived.add(extension(Extension.subjectAlternativeName, !hasSubject, sequence(names)));
    }
    Map<ASN1ObjectIdentifier, Extension> all = new LinkedHashMap<>(given);
    derived.forEach(each -> all.putIfAbsent(each.getExtnId(), each));
    all.keySet().removeAll(leftOut);
    return all.values();
  }

  private void putList(ASN1ObjectIdentifier type, List<? extends ASN1Encodable> items) {
    given.remove(type);
    if (!items.isEmpty()) {
      put(type, false, sequence(items));
    }
  }

  private static ASN1ObjectIdentifier purpose(String nameOrOid) {
    return KeyPurposes.oidOf(nameOrOid)
        .map(ASN1ObjectIdentifier::new)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'" + nameOrOid + "' is no OID, nor one of " + KeyPurposes.knownNames()));
  }

  private static DERSequence sequence(List<? extends ASN1Encodable> items) {
    return new DERSequence(items.toArray(ASN1Encodable[]::new));
  }

  static Extension extension(ASN1ObjectIdentifier type, boolean critical, ASN1Encodable value) {
    try {
      return Extension.create(type, critical, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
