package dev.certrealm.testing;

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
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;

/** The extensions of a certificate that is being described. */
final class ExtensionSet {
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

  void addName(GeneralName name) {
    names.add(name);
  }

  void put(String oid, boolean critical, byte[] value) {
    ASN1ObjectIdentifier type = new ASN1ObjectIdentifier(oid);
    given.put(type, new Extension(type, critical, value.clone()));
  }

  void put(ASN1ObjectIdentifier type, boolean critical, ASN1Encodable value) {
    given.put(type, extension(type, critical, value));
  }

  /** Replaces an extension that is a list; with no items, there is none. */
  void putList(ASN1ObjectIdentifier type, List<? extends ASN1Encodable> items) {
    given.remove(type);
    if (!items.isEmpty()) {
      put(type, false, sequence(items));
    }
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
