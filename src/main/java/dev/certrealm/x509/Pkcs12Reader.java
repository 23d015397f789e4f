package dev.certrealm.x509;

import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.input.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Set;
import org.bouncycastle.asn1.ASN1String;
import org.bouncycastle.asn1.misc.MiscObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.Attribute;
import org.bouncycastle.asn1.pkcs.CertBag;
import org.bouncycastle.asn1.pkcs.ContentInfo;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.pkcs.PKCS12PfxPdu;
import org.bouncycastle.pkcs.PKCS12SafeBag;
import org.bouncycastle.pkcs.PKCS12SafeBagFactory;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.pkcs.jcajce.JcePKCS12MacCalculatorBuilderProvider;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEInputDecryptorProviderBuilder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads PKCS#12 bag by bag. A {@code KeyStore} would load OpenSSL's certificate-only files as
 * empty, and refuse non-ASCII passwords on JDK 17.
 */
final class Pkcs12Reader {
  private static final Logger LOG = LoggerFactory.getLogger(Pkcs12Reader.class);

  private Pkcs12Reader() {}

  static Store read(Block block, char[] password, Path file)
      throws InputException, Store.WrongPasswordException {
    try {
      PKCS12PfxPdu pfx = new PKCS12PfxPdu(block.bytes());
      if (!pfx.hasMac() && password.length > 0) {
        LOG.warn(
            "{} has no integrity check, so its password does not show that it is unchanged",
            SafeText.escape(file.toString()));
      }
      return sort(open(pfx, password));
    } catch (IOException | PKCSException | RuntimeException | StackOverflowError e) {
      throw block.damaged(e);
    }
  }

  private static List<PKCS12SafeBag> open(PKCS12PfxPdu pfx, char[] password)
      throws PKCSException, Store.WrongPasswordException {
    var macs = new JcePKCS12MacCalculatorBuilderProvider().setProvider(BouncyCastle.PROVIDER);
    Exception undecrypted = null;
    for (char[] spelling : EncryptedKeys.spellingsOf(password)) {
      if (pfx.hasMac()) {
        if (pfx.isMacValid(macs, spelling)) {
          return bags(pfx, spelling);
        }
        continue;
      }
      try {
        return bags(pfx, spelling);
      } catch (PKCSException | RuntimeException e) {
        undecrypted = e;
      }
    }
    throw new Store.WrongPasswordException(undecrypted);
  }

  private static List<PKCS12SafeBag> bags(PKCS12PfxPdu pfx, char[] password) throws PKCSException {
    var decryptors =
        new JcePKCSPBEInputDecryptorProviderBuilder()
            .setProvider(BouncyCastle.PROVIDER)
            .build(password);
    List<PKCS12SafeBag> bags = new ArrayList<>();
    for (ContentInfo content : pfx.getContentInfos()) {
      PKCS12SafeBagFactory factory =
          content.getContentType().equals(PKCSObjectIdentifiers.encryptedData)
              ? new PKCS12SafeBagFactory(content, decryptors)
              : new PKCS12SafeBagFactory(content);
      Collections.addAll(bags, factory.getSafeBags());
    }
    return bags;
  }

  private static Store sort(List<PKCS12SafeBag> bags) throws InputException {
    List<X509Certificate> trusted = new ArrayList<>();
    List<Held> unmarked = new ArrayList<>();
    Map<X509Certificate, String> aliases = new HashMap<>();
    for (PKCS12SafeBag bag : bags) {
      if (bag.getType().equals(PKCSObjectIdentifiers.certBag)) {
        X509Certificate certificate = certificateIn(bag);
        aliasOf(bag).ifPresent(alias -> aliases.putIfAbsent(certificate, alias));
        if (attribute(bag, MiscObjectIdentifiers.id_oracle_pkcs12_trusted_key_usage) != null) {
          trusted.add(certificate);
        } else {
          unmarked.add(new Held(certificate, keyIdOf(bag)));
        }
      }
    }
    List<StoredKey> keys = new ArrayList<>();
    for (PKCS12SafeBag bag : bags) {
      if (bag.getType().equals(PKCSObjectIdentifiers.keyBag)
          || bag.getType().equals(PKCSObjectIdentifiers.pkcs8ShroudedKeyBag)) {
        String alias = aliasOf(bag).orElse(String.valueOf(keys.size() + 1));
        ownCertificate(bag, unmarked)
            .map(own -> chainFrom(own, unmarked))
            .ifPresent(
                chain -> keys.add(new StoredKey(alias, chain, password -> keyIn(bag, password))));
      }
    }
    unmarked.stream()
        .map(Held::certificate)
        .filter(each -> keys.stream().noneMatch(key -> key.chain().contains(each)))
        .forEach(trusted::add);
    return new Store(trusted, keys, aliases);
  }

  private static PrivateKey keyIn(PKCS12SafeBag bag, char[] password)
      throws InputException, Store.WrongPasswordException {
    return PrivateKeys.decode(bag.toASN1Structure().getBagValue(), password);
  }

  private static Optional<String> aliasOf(PKCS12SafeBag bag) {
    return attribute(bag, PKCS12SafeBag.friendlyNameAttribute) instanceof ASN1Set names
            && names.size() > 0
            && names.getObjectAt(0) instanceof ASN1String name
        ? Optional.of(name.getString())
        : Optional.empty();
  }

  /** Returns the certificate with the key's identifier or, failing that, the first. */
  private static Optional<X509Certificate> ownCertificate(PKCS12SafeBag key, List<Held> held) {
    return held.stream()
        .filter(each -> Objects.equals(each.keyId(), keyIdOf(key)))
        .findFirst()
        .or(() -> held.stream().findFirst())
        .map(Held::certificate);
  }

  /** Every certificate that could be above the key's belongs to the key, and so is no anchor. */
  private static List<X509Certificate> chainFrom(X509Certificate own, List<Held> held) {
    List<X509Certificate> chain = new ArrayList<>(List.of(own));
    for (int i = 0; i < chain.size(); i++) {
      for (Held each : held) {
        X509Certificate candidate = each.certificate();
        if (candidate.getSubjectX500Principal().equals(chain.get(i).getIssuerX500Principal())
            && !chain.contains(candidate)) {
          chain.add(candidate);
        }
      }
    }
    return chain;
  }

  private static X509Certificate certificateIn(PKCS12SafeBag bag) throws InputException {
    CertBag content = CertBag.getInstance(bag.toASN1Structure().getBagValue());
    byte[] der = ASN1OctetString.getInstance(content.getCertValue()).getOctets();
    return CertificateFiles.certificate(
        new Block(Block.Kind.CERTIFICATE, der, "an entry of the store"));
  }

  private static @Nullable ASN1Encodable keyIdOf(PKCS12SafeBag bag) {
    return attribute(bag, PKCS12SafeBag.localKeyIdAttribute);
  }

  private static @Nullable ASN1Encodable attribute(PKCS12SafeBag bag, ASN1ObjectIdentifier type) {
    for (Attribute attribute : Objects.requireNonNullElse(bag.getAttributes(), new Attribute[0])) {
      if (attribute.getAttrType().equals(type)) {
        return attribute.getAttrValues();
      }
    }
    return null;
  }

  private record Held(X509Certificate certificate, @Nullable ASN1Encodable keyId) {}
}
