package dev.certrealm.internal.formats;

import dev.certrealm.internal.input.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One object in a file: a PEM block, a DER value, or a whole store.
 *
 * @param place names the block in a message, as in "the block at line 3"
 * @param label its PEM label, or "" if it is not PEM
 * @param cipher "CIPHER,IV" if it is encrypted in OpenSSL's traditional way (RFC 1421)
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and no holder changes the array.
record Block(Kind kind, byte[] bytes, String place, String label, @Nullable String cipher) {
  /** What a block holds, with the PEM labels that mean it (RFC 7468, and OpenSSL's own). */
  enum Kind {
    CERTIFICATE("a certificate", "CERTIFICATE", "X509 CERTIFICATE", "X.509 CERTIFICATE"),
    TRUSTED_CERTIFICATE("a certificate", "TRUSTED CERTIFICATE"),
    PKCS7("a PKCS#7 bundle", "PKCS7", "CMS", "PKCS #7 SIGNED DATA", "CERTIFICATE CHAIN"),
    PRIVATE_KEY(
        "a private key",
        "PRIVATE KEY",
        "ENCRYPTED PRIVATE KEY",
        "RSA PRIVATE KEY",
        "RSA-PSS PRIVATE KEY",
        "EC PRIVATE KEY",
        "DSA PRIVATE KEY",
        "OPENSSH PRIVATE KEY"),
    PUBLIC_KEY("a public key", "PUBLIC KEY", "RSA PUBLIC KEY"),
    PARAMETERS("key parameters", "EC PARAMETERS", "DSA PARAMETERS", "DH PARAMETERS"),
    REQUEST("a certificate signing request", "CERTIFICATE REQUEST", "NEW CERTIFICATE REQUEST"),
    CRL("a revocation list", "X509 CRL"),
    PKCS12("a PKCS#12 store", "PKCS12"),
    JKS("a JKS store"),
    JCEKS("a JCEKS store"),
    BCFKS("a BCFKS store"),
    BKS("a BKS or UBER store"),
    OTHER("well-formed DER, but no certificate, private key or store");

    private final String description;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> labels;

    Kind(String description, String... labels) {
      this.description = description;
      this.labels = List.of(labels);
    }

    static Optional<Kind> labelled(String label) {
      return Arrays.stream(values()).filter(kind -> kind.labels.contains(label)).findFirst();
    }

    String description() {
      return description;
    }
  }

  Block(Kind kind, byte[] bytes, String place) {
    this(kind, bytes, place, "", null);
  }

  /** Says why it could not be decoded: it is something else than its label says, or damaged. */
  InputException undecodable(@Nullable Throwable cause) {
    Kind shape = DerBlocks.kindOf(bytes).orElse(kind);
    return shape.description.equals(kind.description)
        ? damaged(place, "it cannot be decoded as " + kind.description, cause)
        : new InputException(
            place + " is labelled as " + kind.description + ", and is " + shape.description,
            "correct the label, or remove the block");
  }

  static InputException damaged(String place, String how, @Nullable Throwable cause) {
    return new InputException(place + " is damaged: " + how, "copy or export it again", cause);
  }
}
