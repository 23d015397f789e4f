package dev.certrealm.internal.formats;

import dev.certrealm.internal.cert.BouncyCastleJars;
import dev.certrealm.internal.cert.JdkCertificates;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.ASN1Set;
import org.bouncycastle.asn1.ASN1String;
import org.bouncycastle.asn1.pkcs.Attribute;
import org.bouncycastle.asn1.pkcs.CertBag;
import org.bouncycastle.asn1.pkcs.ContentInfo;
import org.bouncycastle.asn1.pkcs.EncryptedData;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.Pfx;
import org.bouncycastle.asn1.pkcs.SafeBag;
import org.bouncycastle.pkcs.PKCS12SafeBag;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads PKCS#12 bag by bag. A {@code KeyStore} would load OpenSSL's certificate-only files as
 * empty, and refuse non-ASCII passwords on JDK 17.
 */
final class Pkcs12Reader {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.x509.Pkcs12Reader");

  private static final String EXPORT_AGAIN =
      "convert it to one password and AES-256-CBC, the defaults of OpenSSL 3 and keytool";

  // The JDK's mark on a trusted entry. Not every version of Bouncy Castle has a constant for it.
  private static final ASN1ObjectIdentifier TRUSTED =
      new ASN1ObjectIdentifier("2.16.840.1.113894.746875.1.1");

  private Pkcs12Reader() {}

  static Store read(Block block, char[] password, Path file) throws InputException {
    try {
      Pfx pfx = Pfx.getInstance(block.bytes());
      byte[] content = dataIn(pfx.getAuthSafe());
      boolean hasMac = pfx.getMacData() != null;
      if (hasMac) {
        Pkcs12Mac.verify(pfx.getMacData(), content, password);
      } else if (password.length > 0) {
        LOG.warn(
            "{} has no integrity check, so its password does not show that it is unchanged",
            SafeText.escape(file.toString()));
      }
      return sort(bags(content, password, hasMac));
    } catch (RuntimeException | StackOverflowError e) {
      throw block.undecodable(e);
    } catch (LinkageError e) {
      throw BouncyCastleJars.doNotLink(e);
    }
  }

  private static List<PKCS12SafeBag> bags(byte[] content, char[] password, boolean hasMac)
      throws InputException {
    List<PKCS12SafeBag> bags = new ArrayList<>();
    try {
      for (ASN1Encodable each : ASN1Sequence.getInstance(content)) {
        ContentInfo part = ContentInfo.getInstance(each);
        bags.addAll(
            part.getContentType().equals(PKCSObjectIdentifiers.encryptedData)
                ? decrypt(EncryptedData.getInstance(part.getContent()), password)
                : bagsIn(ASN1Sequence.getInstance(dataIn(part))));
      }
    } catch (Store.WrongPasswordException e) {
      if (!hasMac) {
        throw e;
      }
      throw new InputException(
          "the password passes its integrity check but does not decrypt it, so it has a second"
              + " password or a cipher that is not supported",
          EXPORT_AGAIN);
    }
    return bags;
  }

  private static List<PKCS12SafeBag> decrypt(EncryptedData part, char[] password)
      throws InputException {
    return new PasswordCipher(part.getEncryptionAlgorithm(), EXPORT_AGAIN)
        .decrypt(part.getContent().getOctets(), password, Pkcs12Reader::bagsIn);
  }

  private static List<PKCS12SafeBag> bagsIn(ASN1Sequence bags) {
    return Arrays.stream(bags.toArray()).map(SafeBag::getInstance).map(PKCS12SafeBag::new).toList();
  }

  /** RFC 7292, 3.1, also lets key pairs protect a store, where we have only a password. */
  private static byte[] dataIn(ContentInfo part) throws InputException {
    ASN1ObjectIdentifier type = part.getContentType();
    if (type.equals(PKCSObjectIdentifiers.data)) {
      return ASN1OctetString.getInstance(part.getContent()).getOctets();
    }
    String fact = "it has a part of the type " + type;
    if (type.equals(PKCSObjectIdentifiers.signedData)) {
      fact = "it is signed with a key (public-key integrity mode)";
    } else if (type.equals(PKCSObjectIdentifiers.envelopedData)) {
      fact = "it is encrypted for a key (public-key privacy mode)";
    }
    throw new InputException(
        fact + ", which is not supported", "have it exported with a password instead");
  }

  private static Store sort(List<PKCS12SafeBag> bags) throws InputException {
    List<X509Certificate> trusted = new ArrayList<>();
    List<X509Certificate> unmarked = new ArrayList<>();
    Map<@Nullable ASN1Encodable, X509Certificate> byKeyId = new HashMap<>();
    Map<X509Certificate, String> aliases = new HashMap<>();
    for (PKCS12SafeBag bag : bags) {
      if (bag.getType().equals(PKCSObjectIdentifiers.certBag)) {
        X509Certificate certificate = certificateIn(bag);
        aliasOf(bag).ifPresent(alias -> aliases.putIfAbsent(certificate, alias));
        if (attribute(bag, TRUSTED) != null) {
          trusted.add(certificate);
        } else {
          unmarked.add(certificate);
          byKeyId.putIfAbsent(attribute(bag, PKCS12SafeBag.localKeyIdAttribute), certificate);
        }
      }
    }
    List<StoredKey> keys = new ArrayList<>();
    for (PKCS12SafeBag bag : bags) {
      if (bag.getType().equals(PKCSObjectIdentifiers.keyBag)
          || bag.getType().equals(PKCSObjectIdentifiers.pkcs8ShroudedKeyBag)) {
        String alias = aliasOf(bag).orElse(String.valueOf(keys.size() + 1));
        ASN1Encodable key = bag.toASN1Structure().getBagValue();
        // Its certificate is the one with its identifier or, failing that, the first.
        Optional.ofNullable(byKeyId.get(attribute(bag, PKCS12SafeBag.localKeyIdAttribute)))
            .or(() -> unmarked.stream().findFirst())
            .map(own -> chainFrom(own, unmarked))
            .map(
                chain -> new StoredKey(alias, chain, password -> PrivateKeys.decode(key, password)))
            .ifPresent(keys::add);
      }
    }
    unmarked.stream()
        .filter(each -> keys.stream().noneMatch(key -> key.chain().contains(each)))
        .forEach(trusted::add);
    return new Store(trusted, keys, aliases);
  }

  private static Optional<String> aliasOf(PKCS12SafeBag bag) {
    return attribute(bag, PKCS12SafeBag.friendlyNameAttribute) instanceof ASN1Set names
            && names.size() > 0
            && names.getObjectAt(0) instanceof ASN1String name
        ? Optional.of(name.getString())
        : Optional.empty();
  }

  /** Every certificate that could be above the key's belongs to the key, and so is no anchor. */
  private static List<X509Certificate> chainFrom(
      X509Certificate own, List<X509Certificate> candidates) {
    List<X509Certificate> chain = new ArrayList<>(List.of(own));
    for (int i = 0; i < chain.size(); i++) {
      JdkCertificates.namedIssuers(chain.get(i), candidates)
          .filter(each -> !chain.contains(each))
          .forEach(chain::add);
    }
    return chain;
  }

  private static X509Certificate certificateIn(PKCS12SafeBag bag) throws InputException {
    CertBag content = CertBag.getInstance(bag.toASN1Structure().getBagValue());
    if (!content.getCertId().equals(PKCSObjectIdentifiers.x509Certificate)) {
      throw new InputException(
          "it holds a certificate of the type " + content.getCertId() + ", which is not X.509",
          "remove that entry");
    }
    byte[] der = ASN1OctetString.getInstance(content.getCertValue()).getOctets();
    return CertificateFiles.certificate(
        new Block(Block.Kind.CERTIFICATE, der, "an entry of the store"));
  }

  private static @Nullable ASN1Encodable attribute(PKCS12SafeBag bag, ASN1ObjectIdentifier type) {
    for (Attribute attribute : Objects.requireNonNullElse(bag.getAttributes(), new Attribute[0])) {
      if (attribute.getAttrType().equals(type)) {
        return attribute.getAttrValues();
      }
    }
    return null;
  }
}
