package dev.certrealm.fuzz;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.internal.cert.BouncyCastle;
import dev.certrealm.internal.formats.PrivateKeys;
import dev.certrealm.internal.formats.Store;
import dev.certrealm.internal.formats.StoredKey;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.principal.SanKind;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.x509.Certificates;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.bouncycastle.asn1.x509.PolicyConstraints;
import org.bouncycastle.openssl.PKCS8Generator;
import org.bouncycastle.openssl.jcajce.JcaMiscPEMGenerator;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8EncryptorBuilder;
import org.bouncycastle.openssl.jcajce.JcePEMEncryptorBuilder;

/** Files of certificates, keys and stores. Certificates that decode go on to an authenticator. */
final class CertificatesTarget {
  private final Pki pki;
  private final PkiAuthenticator authenticator;
  private final char[] password = Pki.PASSWORD.toCharArray();

  CertificatesTarget(Pki pki) {
    this.pki = pki;
    this.authenticator =
        pki.authenticator(
                pki.root.realm("policy").acceptedPolicies(Pki.POLICY).usernameSan(SanKind.UPN),
                pki.root.realm("plain").intermediates(List.of(pki.issuer.certificate())))
            .build();
  }

  List<Entry> entries() throws Exception {
    byte[] root = pki.root.certificate().getEncoded();
    return List.of(
        new Entry(this::logIn, chains()),
        Entry.of(
            this::trust,
            root,
            Pki.pem("CERTIFICATE", root),
            constrainedCa().certificate().getEncoded()),
        new Entry(this::readKey, keys()),
        new Entry(this::readStore, stores()));
  }

  private boolean logIn(byte[] input) {
    List<X509Certificate> chain;
    try {
      chain = Certificates.read(input);
    } catch (CertificateException e) {
      Outcomes.requireOneLine(e.getMessage());
      return false;
    }
    return Outcomes.isAccepted(authenticator.authenticate(chain));
  }

  private boolean trust(byte[] input) throws Exception {
    Path file = pki.write("anchors", input);
    return Outcomes.loads(
        () -> pki.admitsAlice(PkiRealm.builder("file").certificateAuthorities(file)));
  }

  private boolean readKey(byte[] input) throws IOException {
    try {
      PrivateKeys.read(pki.write("key", input), password, "key_passphrase");
      return true;
    } catch (InputException e) {
      Outcomes.requireOneLine(e.getMessage());
      return false;
    }
  }

  private boolean readStore(byte[] input) throws IOException {
    try {
      for (StoredKey key : Store.read(pki.write("store", input), password, "password").keys()) {
        key.open(password, "key_password");
      }
      return true;
    } catch (InputException e) {
      Outcomes.requireOneLine(e.getMessage());
      return false;
    }
  }

  private List<byte[]> chains() throws Exception {
    byte[] alice = pki.alice.certificate().getEncoded();
    byte[] bundle =
        CertificateFactory.getInstance("X.509")
            .generateCertPath(pki.alice.chain())
            .getEncoded("PKCS7");
    byte[] pem = Files.readAllBytes(pki.alice.writePem(pki.folder.resolve("alice.pem")));
    byte[] uses = new DERSequence(new DERSequence(KeyPurposeId.id_kp_clientAuth)).getEncoded();
    return List.of(
        alice,
        Pki.join(alice, constrainedCa().certificate().getEncoded()),
        Pki.client(pki.issuer).keyType(KeyType.EC_P256).issue().certificate().getEncoded(),
        Pki.client(pki.issuer).keyType(KeyType.RSA_2048).issue().certificate().getEncoded(),
        Base64.getEncoder().encode(alice),
        bundle,
        Pki.pem("PKCS7", bundle),
        pem,
        new String(pem, UTF_8).getBytes(UTF_16),
        Pki.pem("TRUSTED CERTIFICATE", Pki.join(alice, uses)));
  }

  /** Alice's issuer again, with each constraint that a CA can carry. */
  private TestCa constrainedCa() throws Exception {
    GeneralSubtree[] permitted =
        Stream.of(
                new GeneralName(GeneralName.dNSName, "example.com"),
                new GeneralName(GeneralName.rfc822Name, "example.com"),
                new GeneralName(GeneralName.uniformResourceIdentifier, "example.com"),
                new GeneralName(GeneralName.iPAddress, "192.0.2.0/24"),
                new GeneralName(new X500Name("O=Example")))
            .map(GeneralSubtree::new)
            .toArray(GeneralSubtree[]::new);
    GeneralSubtree[] excluded = {
      new GeneralSubtree(new GeneralName(GeneralName.dNSName, "bob.example.com"))
    };
    ASN1Encodable[] mapping = {
      new ASN1ObjectIdentifier(Pki.POLICY), new ASN1ObjectIdentifier(Pki.POLICY)
    };
    return Pki.fixed(pki.root.crossSign(pki.issuer), 2)
        .pathLength(0)
        .policies(Pki.POLICY)
        .extendedKeyUsage("clientAuth")
        .extension(
            Extension.nameConstraints.getId(),
            true,
            new NameConstraints(permitted, excluded).getEncoded())
        .extension(
            Extension.policyConstraints.getId(),
            true,
            new PolicyConstraints(BigInteger.ONE, BigInteger.ONE).getEncoded())
        .extension(
            Extension.policyMappings.getId(),
            false,
            new DERSequence(new DERSequence(mapping)).getEncoded())
        .extension(Extension.inhibitAnyPolicy.getId(), true, new ASN1Integer(1).getEncoded())
        .issue();
  }

  private List<byte[]> keys() throws Exception {
    List<byte[]> seeds = new ArrayList<>();
    for (KeyType type : List.of(KeyType.EC_P256, KeyType.RSA_1024, KeyType.ED25519)) {
      PrivateKey key = pki.root.client("CN=key").keyType(type).issue().keyPair().getPrivate();
      seeds.add(key.getEncoded());
      seeds.add(Pki.pem("PRIVATE KEY", key.getEncoded()));
      for (ASN1ObjectIdentifier scheme :
          List.of(PKCS8Generator.AES_256_CBC, PKCS8Generator.PBE_SHA1_3DES)) {
        var encryptor =
            new JceOpenSSLPKCS8EncryptorBuilder(scheme)
                .setProvider(BouncyCastle.PROVIDER)
                .setIterationCount(1)
                .setPassword(password)
                .build();
        seeds.add(new JcaPKCS8Generator(key, encryptor).generate().getContent());
      }
      if (type == KeyType.RSA_1024) {
        var encryptor =
            new JcePEMEncryptorBuilder("AES-128-CBC")
                .setProvider(BouncyCastle.PROVIDER)
                .build(password);
        seeds.add(new JcaMiscPEMGenerator(key).generate().getContent());
        seeds.add(Pki.pem(new JcaMiscPEMGenerator(key, encryptor)));
      }
    }
    return seeds;
  }

  private List<byte[]> stores() throws Exception {
    List<byte[]> seeds = new ArrayList<>(List.of(store("PKCS12"), store("JKS"), store("JCEKS")));
    // With no integrity check and no encryption, a mutant's bags are read too.
    System.setProperty("keystore.pkcs12.macAlgorithm", "NONE");
    System.setProperty("keystore.pkcs12.certProtectionAlgorithm", "NONE");
    seeds.add(store("PKCS12"));
    return seeds;
  }

  private byte[] store(String type) throws Exception {
    KeyStore store = KeyStore.getInstance(type);
    store.load(null, null);
    store.setCertificateEntry("ca", pki.root.certificate());
    // JCEKS protects a key with 10,000 rounds at the least.
    if (!type.equals("JCEKS")) {
      store.setKeyEntry(
          "key",
          pki.alice.keyPair().getPrivate(),
          password,
          pki.alice.chain().toArray(X509Certificate[]::new));
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    store.store(bytes, password);
    return bytes.toByteArray();
  }
}
