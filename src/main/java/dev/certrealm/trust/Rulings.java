package dev.certrealm.trust;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.x509.ParsedCertificate;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.OtherName;
import org.jspecify.annotations.Nullable;

/**
 * The paths that the judge has passed, by all that it reads of a client but the signature and the
 * dates, which are checked before it for every client. A CA issues its clients from one template,
 * so the judge's work on that CA is done once. Thread-safe.
 */
final class Rulings {
  private static final int MOST_BYTES = 1024 * 1024;
  private static final ASN1ObjectIdentifier STANDARD_EXTENSIONS =
      new ASN1ObjectIdentifier("2.5.29");
  private static final Set<Integer> PLAIN_NAMES =
      Set.of(
          GeneralName.dNSName,
          GeneralName.rfc822Name,
          GeneralName.uniformResourceIdentifier,
          GeneralName.iPAddress);

  private final Cache<Case, Boolean> passed =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MOST_BYTES)
          .weigher((Case judged, Boolean outcome) -> judged.weight)
          .build();

  /**
   * Has the judge validate a path that has passed all other rules, unless it has passed its like.
   */
  void require(
      List<ParsedCertificate> path, PolicyInputs policies, Signatures signatures, Instant now)
      throws FaultException {
    Case like = needsItsOwnRuling(path) ? null : new Case(path);
    if (like == null || passed.getIfPresent(like) == null) {
      PolicyCheck.require(path, policies);
      Judge.validate(path, policies, signatures, now);
      if (like != null) {
        passed.put(like, true);
      }
    }
  }

  /**
   * Under constraints the judge reads the names, and under a DSA key it alone checks the signature.
   */
  private static boolean needsItsOwnRuling(List<ParsedCertificate> path) {
    for (int i = 1; i < path.size(); i++) {
      ParsedCertificate ca = path.get(i);
      if (Algorithms.inheritsParameters(ca.publicKey())
          || (i < path.size() - 1 && ca.extensions().nameConstraints() != null)) {
        return true;
      }
    }
    // It also decodes names that nothing constrains, and may fail on those that are not plain text.
    ParsedCertificate client = path.get(0);
    for (GeneralName name : client.extensions().alternativeNames()) {
      if (!PLAIN_NAMES.contains(name.getTagNo()) && !isOtherName(name)) {
        return true;
      }
    }
    return !client.subjectName().isAllText() || (hasPolicyRules(path) && client.isSelfIssued());
  }

  /** A client with its CA's name counts for less under them. */
  private static boolean hasPolicyRules(List<ParsedCertificate> path) {
    for (ParsedCertificate each : path) {
      if (each.extensions().policyConstraints() != null
          || each.extensions().inhibitAnyPolicy() != null) {
        return true;
      }
    }
    return false;
  }

  private static boolean isOtherName(GeneralName name) {
    try {
      return name.getTagNo() == GeneralName.otherName
          && OtherName.getInstance(name.getName()) != null;
    } catch (RuntimeException e) {
      return false;
    }
  }

  private static final class Case {
    private final List<Object> parts = new ArrayList<>();
    private final int weight;

    Case(List<ParsedCertificate> path) {
      ParsedCertificate client = path.get(0);
      parts.addAll(path.subList(1, path.size()));
      parts.add(ByteBuffer.wrap(client.issuerDer()));
      parts.add(client.signatureAlgorithm());
      parts.add(client.certificate().getVersion());
      for (Extension extension : client.extensions().all()) {
        ASN1ObjectIdentifier type = extension.getExtnId();
        if (type.equals(Extension.subjectKeyIdentifier)
            || type.equals(Extension.subjectAlternativeName)) {
          parts.add(type);
          parts.add(extension.isCritical());
        } else if (extension.isCritical() || type.on(STANDARD_EXTENSIONS)) {
          parts.add(extension);
        }
      }
      this.weight = client.der().length;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Case that && parts.equals(that.parts);
    }

    @Override
    public int hashCode() {
      return parts.hashCode();
    }
  }
}
