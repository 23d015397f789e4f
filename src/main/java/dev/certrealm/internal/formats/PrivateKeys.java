package dev.certrealm.internal.formats;

import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.InputFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.List;
import java.util.Map;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.ASN1TaggedObject;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.pkcs.EncryptedPrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.X962Parameters;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.jspecify.annotations.Nullable;

/**
 * Reads private keys into the JDK's own classes, which its TLS needs. The form is told from the
 * content, since programs often give it the wrong PEM label. No message quotes a key.
 */
public final class PrivateKeys {
  private static final int DSA_FIELDS = 6;
  private static final Map<String, String> ALGORITHMS =
      Map.of(
          "1.2.840.113549.1.1.1", "RSA",
          "1.2.840.113549.1.1.10", "RSASSA-PSS",
          "1.2.840.10045.2.1", "EC",
          "1.2.840.10040.4.1", "DSA",
          "1.3.101.112", "Ed25519",
          "1.3.101.113", "Ed448");

  private PrivateKeys() {}

  /** Returns a file's one key; {@code passphraseSetting} is named where that is at fault. */
  public static PrivateKey read(Path file, char[] passphrase, String passphraseSetting)
      throws InputException {
    byte[] bytes = InputFiles.read(file);
    try {
      return keyIn(onlyKey(Blocks.split(bytes)), passphrase);
    } catch (Store.WrongPasswordException e) {
      String fact =
          passphrase.length == 0
              ? "it is encrypted, and no passphrase is given"
              : "the passphrase is wrong";
      throw new InputException(fact, "set " + passphraseSetting + " to the key's passphrase")
          .within("cannot read " + file);
    } catch (InputException e) {
      throw e.within("cannot read " + file);
    }
  }

  /** Returns the JDK's form of any provider's key. */
  public static PrivateKey adopt(PrivateKey key) throws InputException {
    if (!"PKCS#8".equals(key.getFormat())) {
      throw new InputException("the key cannot be exported", "use a key that is held in software");
    }
    try {
      return convert(PrivateKeyInfo.getInstance(key.getEncoded()));
    } catch (IOException | RuntimeException e) {
      throw damaged();
    }
  }

  private static Block onlyKey(List<Block> blocks) throws InputException {
    List<Block> keys =
        blocks.stream().filter(block -> block.kind() == Block.Kind.PRIVATE_KEY).toList();
    if (keys.size() > 1) {
      throw new InputException(
          "it holds " + keys.size() + " private keys", "keep only the certificate's own");
    } else if (keys.isEmpty()) {
      Block.Kind held = blocks.get(0).kind();
      throw new InputException(
          "it holds " + held.description() + " and no private key",
          switch (held) {
            case PKCS12, JKS, JCEKS -> "name a store in keystore.path";
            case BCFKS, BKS -> "convert it to PKCS#12, and name that in keystore.path";
            default -> "use the file that has a line with BEGIN and PRIVATE KEY";
          });
    }
    return keys.get(0);
  }

  private static PrivateKey keyIn(Block block, char[] passphrase) throws InputException {
    if (block.label().startsWith("OPENSSH")) {
      throw new InputException(
          "it is in OpenSSH's format", "convert a copy with ssh-keygen -p -m PKCS8 -f COPY");
    }
    String cipher = block.cipher();
    if (DerBlocks.kindOf(block.bytes()).filter(shape -> shape != block.kind()).isPresent()) {
      throw block.undecodable(null);
    }
    try {
      ASN1Sequence key =
          cipher != null
              ? PasswordCipher.decryptTraditional(block.bytes(), cipher, passphrase)
              : ASN1Sequence.getInstance(block.bytes());
      return convert(asPkcs8(key, block.label(), passphrase));
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw block.undecodable(null);
    }
  }

  /** Decodes a key from a store, encrypted or not. */
  static PrivateKey decode(ASN1Encodable key, char[] password) throws InputException {
    try {
      return convert(asPkcs8(ASN1Sequence.getInstance(key), "", password));
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw damaged();
    }
  }

  private static PrivateKeyInfo asPkcs8(ASN1Sequence key, String label, char[] password)
      throws IOException, InputException {
    if (key.getObjectAt(0) instanceof ASN1Sequence) {
      EncryptedPrivateKeyInfo encrypted = EncryptedPrivateKeyInfo.getInstance(key);
      return new PasswordCipher(encrypted.getEncryptionAlgorithm(), PasswordCipher.ENCRYPT_AGAIN)
          .decrypt(encrypted.getEncryptedData(), password, PrivateKeyInfo::getInstance);
    } else if (key.getObjectAt(1) instanceof ASN1Sequence) {
      return PrivateKeyInfo.getInstance(key);
    } else if (key.getObjectAt(1) instanceof ASN1OctetString) {
      // SEC 1, C.4
      return new PrivateKeyInfo(
          new AlgorithmIdentifier(X9ObjectIdentifiers.id_ecPublicKey, curveOf(key)), key);
    } else if (key.size() == DSA_FIELDS) {
      // OpenSSL's own: version, p, q, g, public key, private key
      ASN1Encodable[] group = {key.getObjectAt(1), key.getObjectAt(2), key.getObjectAt(3)};
      return new PrivateKeyInfo(
          new AlgorithmIdentifier(X9ObjectIdentifiers.id_dsa, new DERSequence(group)),
          key.getObjectAt(DSA_FIELDS - 1));
    }
    // PKCS#1, where only the label tells RSA-PSS from RSA
    return new PrivateKeyInfo(
        label.startsWith("RSA-PSS")
            ? new AlgorithmIdentifier(PKCSObjectIdentifiers.id_RSASSA_PSS)
            : new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE),
        key);
  }

  /** Bouncy Castle's editions have no method for this in common. */
  private static @Nullable ASN1Encodable curveOf(ASN1Sequence key) {
    for (ASN1Encodable field : key) {
      if (field instanceof ASN1TaggedObject tagged && tagged.getTagNo() == 0) {
        return X962Parameters.getInstance(tagged, true).getParameters();
      }
    }
    return null;
  }

  private static PrivateKey convert(PrivateKeyInfo key) throws IOException, InputException {
    AlgorithmIdentifier identifier = key.getPrivateKeyAlgorithm();
    String algorithm = ALGORITHMS.get(identifier.getAlgorithm().getId());
    if (algorithm == null) {
      throw new InputException(
          "the key is of the type " + identifier.getAlgorithm() + ", which TLS cannot sign with",
          "use an RSA, EC or EdDSA key");
    } else if (algorithm.equals("EC")
        && !(identifier.getParameters() instanceof ASN1ObjectIdentifier)) {
      throw new InputException(
          "the key does not name its curve", "convert it with openssl ec -param_enc named_curve");
    }
    // Attributes and the public key are left out, since not every JDK reads them.
    byte[] plain = new PrivateKeyInfo(identifier, key.parsePrivateKey()).getEncoded();
    try {
      return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(plain));
    } catch (GeneralSecurityException e) {
      throw new InputException(
          "this JVM cannot use the " + algorithm + " key",
          "check it with openssl pkey -check; RSA with two primes, P-256 and P-384 always work");
    }
  }

  private static InputException damaged() {
    return new InputException("the key is damaged", "copy or export it again");
  }
}
