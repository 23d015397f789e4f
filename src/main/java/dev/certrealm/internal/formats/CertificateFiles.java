package dev.certrealm.internal.formats;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.JdkCertificates;
import dev.certrealm.internal.cert.KeyPurposes;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.InputFiles;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Takes the certificates out of a file's blocks, or says what it holds instead. */
public final class CertificateFiles {

  private CertificateFiles() {}

  /**
   * Returns a file's certificates; there is at least one. None may be marked as distrusted for
   * clientAuth, or for one of the other purposes.
   */
  public static List<X509Certificate> read(Path file, String... otherPurposes)
      throws InputException {
    byte[] bytes = InputFiles.read(file);
    try {
      return decode(bytes, otherPurposes);
    } catch (InputException e) {
      throw e.within("cannot read " + file);
    }
  }

  public static List<X509Certificate> decode(byte[] bytes, String... otherPurposes)
      throws InputException {
    List<String> purposes =
        Stream.concat(Stream.of(KeyPurposes.CLIENT_AUTH), Stream.of(otherPurposes)).toList();
    List<Block> blocks = Blocks.split(InputFiles.requireWithinLimit(bytes));
    List<X509Certificate> certificates = new ArrayList<>();
    for (Block block : blocks) {
      switch (block.kind()) {
        case CERTIFICATE -> certificates.add(certificate(block));
        case TRUSTED_CERTIFICATE -> certificates.add(trustedCertificate(block, purposes));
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
      case BCFKS, BKS -> "export its certificates as PEM, with keytool -exportcert -rfc";
      default -> "use the file that starts with -----BEGIN CERTIFICATE-----";
    };
  }

  static X509Certificate certificate(Block block) throws InputException {
    // The JDK stops after one certificate, so a second in the same block would be lost.
    if (!DerBlocks.kindOf(block.bytes()).equals(Optional.of(Block.Kind.CERTIFICATE))) {
      throw block.undecodable(null);
    }
    try {
      return JdkCertificates.first(block.bytes());
    } catch (CertificateException | RuntimeException e) {
      // The certificate is complete, so the fault is most likely its CA's and not the file's.
      throw new InputException(
          block.place()
              + " is a certificate that Java does not accept: "
              + SafeText.quote(JdkCertificates.reasonOf(e)),
          "if it is as its CA wrote it, have one issued without that fault",
          e);
    }
  }

  /** OpenSSL's form can say that a certificate is not to be trusted; that must not be lost. */
  private static X509Certificate trustedCertificate(Block block, List<String> purposes)
      throws InputException {
    byte[] bytes = block.bytes();
    int end = Outline.at(bytes, 0).orElseThrow(() -> block.undecodable(null)).end();
    X509Certificate certificate =
        certificate(new Block(block.kind(), Arrays.copyOf(bytes, end), block.place()));
    TrustMarks marks;
    try {
      marks = TrustMarks.of(Arrays.copyOfRange(bytes, end, bytes.length));
    } catch (RuntimeException | StackOverflowError e) {
      throw block.undecodable(e);
    }
    for (String purpose : purposes) {
      if (!marks.allow(purpose)) {
        String peer = purpose.equals(KeyPurposes.SERVER_AUTH) ? "server" : "client";
        throw new InputException(
            SafeText.quote(certificate.getSubjectX500Principal().toString())
                + " is marked as not trusted for "
                + peer
                + " authentication",
            "remove it, or mark it with openssl x509 -clrreject -addtrust " + peer + "Auth");
      }
    }
    return certificate;
  }

  private static List<X509Certificate> bundle(Block block) throws InputException {
    if (!DerBlocks.kindOf(block.bytes()).equals(Optional.of(Block.Kind.PKCS7))) {
      throw block.undecodable(null);
    }
    try {
      return JdkCertificates.all(block.bytes());
    } catch (CertificateException | RuntimeException e) {
      throw new InputException(
          block.place()
              + " is a PKCS#7 message whose certificates Java cannot read: "
              + SafeText.quote(JdkCertificates.reasonOf(e)),
          "see what it holds with openssl pkcs7 -print",
          e);
    }
  }

  /**
   * Moves the end entity, which issued none of the others, to the front. PKCS#7 has no order, and
   * Windows writes the root first.
   */
  static List<X509Certificate> clientFirst(List<X509Certificate> bundle) {
    Set<String> issuers =
        bundle.stream()
            .map(each -> DistinguishedName.comparable(each.getIssuerX500Principal()))
            .collect(Collectors.toSet());
    List<X509Certificate> ends =
        bundle.stream()
            .filter(
                each ->
                    !issuers.contains(DistinguishedName.comparable(each.getSubjectX500Principal())))
            .toList();
    List<X509Certificate> ordered = new ArrayList<>(bundle);
    if (ends.size() == 1
        && (bundle.get(0).getBasicConstraints() >= 0 || bundle.get(0).getVersion() == 1)) {
      ordered.remove(ends.get(0));
      ordered.add(0, ends.get(0));
    }
    return ordered;
  }
}
