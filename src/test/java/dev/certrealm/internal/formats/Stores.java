package dev.certrealm.internal.formats;

import dev.certrealm.testing.TestCertificate;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.Provider;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.OutputEncryptor;
import org.bouncycastle.pkcs.PKCS12PfxPduBuilder;
import org.bouncycastle.pkcs.PKCS12SafeBag;
import org.bouncycastle.pkcs.PKCS12SafeBagBuilder;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.pkcs.jcajce.JcaPKCS12SafeBagBuilder;
import org.bouncycastle.pkcs.jcajce.JcePKCS12MacCalculatorBuilder;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEOutputEncryptorBuilder;
import org.jspecify.annotations.Nullable;

/** Stores laid out as keytool and OpenSSL write them. */
final class Stores {
  private static final Provider PROVIDER = new BouncyCastleProvider();

  /** The ways in which {@code openssl pkcs12 -export} protects a file. */
  enum OpenSsl {
    MODERN,
    LEGACY,
    UNENCRYPTED,
    NO_MAC
  }

  private Stores() {}

  /** Returns a store with trusted entries and, unless it is null, a key entry. */
  static byte[] keytool(
      String type, String password, @Nullable TestCertificate key, X509Certificate... trusted)
      throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance(type);
    store.load(null, null);
    for (int i = 0; i < trusted.length; i++) {
      store.setCertificateEntry("ca" + i, trusted[i]);
    }
    if (key != null) {
      X509Certificate[] chain = key.chain().toArray(X509Certificate[]::new);
      store.setKeyEntry("key", key.keyPair().getPrivate(), password.toCharArray(), chain);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    store.store(bytes, password.toCharArray());
    return bytes.toByteArray();
  }

  /** Returns a store whose certificates lack the JDK's mark of trust; the key's own come last. */
  static byte[] openSsl(
      OpenSsl style, String password, @Nullable TestCertificate key, X509Certificate... others)
      throws IOException, OperatorCreationException, PKCSException {
    // OpenSSL derives keys from an empty password's terminator, which Bouncy Castle leaves out.
    char[] secret = password.isEmpty() ? new char[1] : password.toCharArray();
    List<PKCS12SafeBag> bags = new ArrayList<>();
    for (X509Certificate certificate : others) {
      bags.add(new JcaPKCS12SafeBagBuilder(certificate).build());
    }
    PKCS12PfxPduBuilder pfx = new PKCS12PfxPduBuilder();
    if (key != null) {
      for (X509Certificate issuer : key.chain().subList(1, key.chain().size())) {
        bags.add(new JcaPKCS12SafeBagBuilder(issuer).build());
      }
      bags.add(withKeyId(new JcaPKCS12SafeBagBuilder(key.certificate())));
      pfx.addData(
          withKeyId(
              style == OpenSsl.UNENCRYPTED
                  ? new JcaPKCS12SafeBagBuilder(key.keyPair().getPrivate())
                  : new JcaPKCS12SafeBagBuilder(
                      key.keyPair().getPrivate(), cipher(style, secret))));
    }
    if (style == OpenSsl.UNENCRYPTED) {
      for (PKCS12SafeBag bag : bags) {
        pfx.addData(bag);
      }
    } else {
      pfx.addEncryptedData(cipher(style, secret), bags.toArray(PKCS12SafeBag[]::new));
    }
    var mac =
        style == OpenSsl.LEGACY
            ? new JcePKCS12MacCalculatorBuilder()
            : new JcePKCS12MacCalculatorBuilder(NISTObjectIdentifiers.id_sha256);
    return pfx.build(style == OpenSsl.NO_MAC ? null : mac.setProvider(PROVIDER), secret)
        .getEncoded("DER");
  }

  private static PKCS12SafeBag withKeyId(PKCS12SafeBagBuilder bag) {
    return bag.addBagAttribute(
            PKCS12SafeBag.localKeyIdAttribute, new DEROctetString(new byte[] {1}))
        .build();
  }

  private static OutputEncryptor cipher(OpenSsl style, char[] secret)
      throws OperatorCreationException {
    ASN1ObjectIdentifier algorithm =
        style == OpenSsl.LEGACY
            ? PKCSObjectIdentifiers.pbeWithSHAAnd40BitRC2_CBC
            : NISTObjectIdentifiers.id_aes256_CBC;
    return new JcePKCSPBEOutputEncryptorBuilder(algorithm).setProvider(PROVIDER).build(secret);
  }
}
