package dev.certrealm.testing;

import dev.certrealm.x509.BouncyCastle;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.security.interfaces.EdECPublicKey;
import java.time.Instant;
import java.util.Date;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v1CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.jspecify.annotations.Nullable;

/** An issuer's name and key. With no algorithm given, it signs with one that suits the key. */
record Signer(X500Principal name, KeyPair keys, @Nullable String algorithm) {
  X509Certificate sign(Fields fields, ExtensionSet extensions) {
    X509v3CertificateBuilder builder =
        new JcaX509v3CertificateBuilder(
            name, fields.serial, fields.start(), fields.end(), fields.subject, fields.key);
    try {
      boolean hasSubject = !fields.subject.getName().isEmpty();
      for (Extension extension : extensions.complete(fields.key, keys.getPublic(), hasSubject)) {
        builder.addExtension(extension);
      }
      return new JcaX509CertificateConverter().getCertificate(builder.build(contentSigner()));
    } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
      throw cannotIssue(fields, e);
    }
  }

  X509Certificate signVersion1(Fields fields) {
    var builder =
        new JcaX509v1CertificateBuilder(
            name, fields.serial, fields.start(), fields.end(), fields.subject, fields.key);
    try {
      return new JcaX509CertificateConverter().getCertificate(builder.build(contentSigner()));
    } catch (GeneralSecurityException | OperatorCreationException e) {
      throw cannotIssue(fields, e);
    }
  }

  ContentSigner contentSigner() throws OperatorCreationException {
    if (MlDsaSigner.suits(keys.getPublic(), algorithm)) {
      return new MlDsaSigner(keys);
    }
    return new JcaContentSignerBuilder(algorithm != null ? algorithm : suitedAlgorithm())
        .setProvider(BouncyCastle.PROVIDER)
        .build(keys.getPrivate());
  }

  private String suitedAlgorithm() {
    if (keys.getPublic() instanceof EdECPublicKey edwards) {
      return edwards.getParams().getName();
    }
    return switch (keys.getPublic().getAlgorithm()) {
      case "EC", "ECDSA" -> "SHA256withECDSA";
      case "RSASSA-PSS" -> "SHA256withRSAandMGF1";
      default -> "SHA256with" + keys.getPublic().getAlgorithm();
    };
  }

  private static IllegalArgumentException cannotIssue(Fields fields, Exception cause) {
    return new IllegalArgumentException(
        "cannot issue '" + fields.subject + "': " + cause.getMessage(), cause);
  }

  /** What every version of certificate says of its subject. */
  record Fields(
      X500Principal subject,
      PublicKey key,
      BigInteger serial,
      Instant notBefore,
      Instant notAfter) {
    Date start() {
      return Date.from(notBefore);
    }

    Date end() {
      return Date.from(notAfter);
    }
  }
}
