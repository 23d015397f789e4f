package dev.certrealm.x509;

import dev.certrealm.diagnostics.Internal;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.input.InputException;
import dev.certrealm.input.InputFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.openssl.CertificateTrustBlock;
import org.bouncycastle.openssl.X509TrustedCertificateBlock;
import org.cryptacular.util.CertUtil;

/** Takes the certificates out of a file's blocks, or says what it holds instead. */
@Internal
public final class CertificateFiles {
  private enum Peer {
    CLIENT("client", KeyPurposes.CLIENT_AUTH),
    SERVER("server", KeyPurposeId.id_kp_serverAuth.getId());

    private final String word;
    private final String purpose;

    Peer(String word, String purpose) {
      this.word = word;
      this.purpose = purpose;
    }

    boolean isAmong(Set<ASN1ObjectIdentifier> uses) {
      return uses.contains(new ASN1ObjectIdentifier(purpose))
          || uses.contains(KeyPurposeId.anyExtendedKeyUsage.toOID());
    }
  }

  private CertificateFiles() {}

  /** Returns a file's certificates; there is at least one. */
  public static List<X509Certificate> read(Path file) throws InputException {
    return read(file, List.of(Peer.CLIENT));
  }

  private static List<X509Certificate> read(Path file, List<Peer> peers) throws InputException {
    byte[] bytes = InputFiles.read(file);
    try {
      return decode(bytes, peers);
    } catch (InputException e) {
      throw e.within("cannot read " + file);
    }
  }

  /** Returns the certificates of a file whose CAs may vouch for servers as well as for clients. */
  public static List<X509Certificate> readForTls(Path file) throws InputException {
    return read(file, List.of(Peer.values()));
  }

  static List<X509Certificate> decode(byte[] bytes) throws InputException {
    return decode(bytes, List.of(Peer.CLIENT));
  }

  private static List<X509Certificate> decode(byte[] bytes, List<Peer> peers)
      throws InputException {
    List<Block> blocks = Blocks.split(InputFiles.requireWithinLimit(bytes));
    List<X509Certificate> certificates = new ArrayList<>();
    for (Block block : blocks) {
      switch (block.kind()) {
        case CERTIFICATE -> certificates.add(certificate(block));
        case TRUSTED_CERTIFICATE -> certificates.add(trustedCertificate(block, peers));
        case PKCS7 -> certificates.addAll(clientFirst(bundle(block)));
        default -> {}
      }
    }
    if (certificates.isEmpty()) {
      Block.Kind held = blocks.get(blocks.size() - 1).kind();
      throw new InputException(
          "it holds " + held.description() + " and no certificate", adviceFor(held));
    }
    return List.copyOf(certificates);
  }

  private static String adviceFor(Block.Kind held) {
    return switch (held) {
      case REQUEST -> "have the CA sign the request, and use the certificate that it returns";
      case PKCS12, JKS, JCEKS ->
          "export its certificates as PEM, or name it in a setting that takes a store, such as"
              + " truststore.path";
      default -> "use the file that starts with -----BEGIN CERTIFICATE-----";
    };
  }

  static X509Certificate certificate(Block block) throws InputException {
    try {
      X509Certificate certificate = CertUtil.decodeCertificate(block.bytes());
      // The JDK stops after one certificate, so a second in the same block would be lost.
      if (block.kind() == Block.Kind.CERTIFICATE
          && certificate.getEncoded().length != block.bytes().length) {
        throw block.damaged(null);
      }
      return certificate;
    } catch (CertificateException | RuntimeException | StackOverflowError e) {
      throw block.damaged(e);
    }
  }

  /** OpenSSL's form can say that a certificate is not to be trusted; that must not be lost. */
  private static X509Certificate trustedCertificate(Block block, List<Peer> peers)
      throws InputException {
    X509Certificate certificate = certificate(block);
    CertificateTrustBlock trust;
    try {
      trust = new X509TrustedCertificateBlock(block.bytes()).getTrustBlock();
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw block.damaged(e);
    }
    for (Peer peer : peers) {
      if (trust != null
          && (peer.isAmong(trust.getProhibitions())
              || (!trust.getUses().isEmpty() && !peer.isAmong(trust.getUses())))) {
        throw new InputException(
            SafeText.quote(certificate.getSubjectX500Principal().toString())
                + " is marked as not trusted for "
                + peer.word
                + " authentication",
            "remove it, or mark it with openssl x509 -clrreject -addtrust " + peer.word + "Auth");
      }
    }
    return certificate;
  }

  private static List<X509Certificate> bundle(Block block) throws InputException {
    try {
      return List.of(CertUtil.decodeCertificateChain(block.bytes()));
    } catch (RuntimeException | StackOverflowError e) {
      throw block.damaged(e);
    }
  }

  /** PKCS#7 holds a set, and Windows writes the root first. The client issues none of the rest. */
  private static List<X509Certificate> clientFirst(List<X509Certificate> bundle) {
    Set<X500Principal> issuers =
        bundle.stream().map(X509Certificate::getIssuerX500Principal).collect(Collectors.toSet());
    List<X509Certificate> ends =
        bundle.stream().filter(each -> !issuers.contains(each.getSubjectX500Principal())).toList();
    List<X509Certificate> ordered = new ArrayList<>(bundle);
    if (ends.size() == 1
        && (bundle.get(0).getBasicConstraints() >= 0 || bundle.get(0).getVersion() == 1)) {
      ordered.remove(ends.get(0));
      ordered.add(0, ends.get(0));
    }
    return ordered;
  }
}
