package dev.certrealm.oracles;

import dev.certrealm.PkiRealm;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyPurposeId;

/**
 * What every validator is asked: may this client log in by this path?
 *
 * @param path the client first, and the anchor last
 */
public record Question(List<X509Certificate> path, Policies policies, Instant now) {
  /** The four policy inputs of RFC 5280, 6.1.1. */
  public record Policies(
      String accepted, boolean requireExplicit, boolean inhibitMapping, boolean inhibitAny) {
    public static final String ANY = "2.5.29.32.0";
    public static final Policies UNRESTRICTED = new Policies(ANY, false, false, false);

    /** Gives a realm the same inputs. */
    public PkiRealm.Builder applyTo(PkiRealm.Builder realm) {
      if (!accepted.equals(ANY)) {
        realm.acceptedPolicies(accepted);
      }
      return realm
          .requireExplicitPolicy(requireExplicit)
          .inhibitPolicyMapping(inhibitMapping)
          .inhibitAnyPolicy(inhibitAny);
    }
  }

  X509Certificate client() {
    return path.get(0);
  }

  X509Certificate anchor() {
    return path.get(path.size() - 1);
  }

  List<X509Certificate> belowAnchor() {
    return path.subList(0, path.size() - 1);
  }

  List<X509Certificate> intermediates() {
    return path.subList(1, path.size() - 1);
  }

  boolean hasCaThatIsNotForClients() {
    return intermediates().stream()
        .flatMap(ca -> extensionOf(ca, Extension.extendedKeyUsage).stream())
        .map(ExtendedKeyUsage::getInstance)
        .anyMatch(usages -> !usages.hasKeyPurposeId(KeyPurposeId.id_kp_clientAuth));
  }

  static Optional<byte[]> extensionOf(X509Certificate certificate, ASN1ObjectIdentifier type) {
    return Optional.ofNullable(certificate.getExtensionValue(type.getId()))
        .map(wrapped -> ASN1OctetString.getInstance(wrapped).getOctets());
  }

  /**
   * Puts the self-signed anchor below itself, where any validator reads its certificate. One with
   * no policies stays where it is: as an anchor it allows them all, and as an intermediate none.
   */
  Question withAnchorAsIntermediate() {
    if (extensionOf(anchor(), Extension.certificatePolicies).isEmpty()) {
      return this;
    }
    List<X509Certificate> longer = new ArrayList<>(path);
    longer.add(anchor());
    return new Question(longer, policies, now);
  }
}
