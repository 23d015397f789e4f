package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.x509.BouncyCastle;
import dev.certrealm.x509.ParsedCertificate;
import java.security.GeneralSecurityException;
import java.security.cert.CertPath;
import java.security.cert.CertPathValidator;
import java.security.cert.CertPathValidatorException;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXCertPathChecker;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.time.Instant;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.bouncycastle.asn1.x509.Extension;

/**
 * Bouncy Castle's RFC 5280 validator, which every trusted path has passed. It is chosen over the
 * JDK's, which accepts a wrong policy mapping and takes a CN for a host name.
 */
final class Judge {
  private Judge() {}

  /** The path runs from the client to a separate anchor. */
  static void validate(
      List<ParsedCertificate> path, PolicyInputs policies, Signatures signatures, Instant now)
      throws FaultException {
    List<JudgedCertificate> belowAnchor =
        path.subList(0, path.size() - 1).stream()
            .map(certificate -> new JudgedCertificate(certificate, signatures))
            .toList();
    try {
      CertPath certPath = CertificateFactory.getInstance("X.509").generateCertPath(belowAnchor);
      CertPathValidator.getInstance("PKIX", BouncyCastle.PROVIDER)
          .validate(certPath, parameters(path, policies, now));
    } catch (CertPathValidatorException e) {
      throw explain(e, path.get(Math.max(0, e.getIndex())), policies);
    } catch (GeneralSecurityException | RuntimeException | StackOverflowError e) {
      throw refusal(Reason.MALFORMED, path.get(0), e);
    }
  }

  private static PKIXParameters parameters(
      List<ParsedCertificate> path, PolicyInputs policies, Instant now)
      throws GeneralSecurityException {
    ParsedCertificate anchor = path.get(path.size() - 1);
    PKIXParameters parameters =
        new PKIXParameters(Set.of(new TrustAnchor(anchor.subject(), anchor.publicKey(), null)));
    parameters.setDate(Date.from(now));
    parameters.setRevocationEnabled(false);
    // In the other cases it refuses valid paths, so the inputs are left to PolicyCheck.
    if (!policies.accepted().contains(PolicyInputs.ANY_POLICY)
        && path.stream().allMatch(each -> each.extensions().policyMappings().isEmpty())) {
      parameters.setInitialPolicies(policies.accepted());
      parameters.setExplicitPolicyRequired(policies.requireExplicit());
    }
    parameters.setPolicyMappingInhibited(policies.inhibitMapping());
    parameters.setAnyPolicyInhibited(policies.inhibitAny());
    parameters.addCertPathChecker(new CheckedElsewhere());
    return parameters;
  }

  /** The validator gives no reason codes. Its wording picks only which refusal this is. */
  private static FaultException explain(
      CertPathValidatorException e, ParsedCertificate certificate, PolicyInputs policies) {
    String said = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
    if (said.startsWith("certificate policy tree exceeds")) {
      return refusal(Reason.LIMIT_EXCEEDED, certificate, e);
    } else if (said.startsWith("issuername(")) {
      return refusal(Reason.UNTRUSTED_ISSUER, certificate, e);
    } else if (said.contains("subtree")) {
      return refusal(Reason.NAME_CONSTRAINT, certificate, e);
    } else if (said.contains("signature") || said.contains("dsa parameters")) {
      return refusal(Reason.BAD_SIGNATURE, certificate, e);
    } else if (said.endsWith("is anypolicy")) {
      return refusal(Reason.POLICY, certificate, e);
    } else if (said.contains("policy") && !said.contains("decoded")) {
      return policies.unmetBy(certificate);
    }
    return refusal(Reason.MALFORMED, certificate, e);
  }

  private static FaultException refusal(Reason reason, ParsedCertificate certificate, Throwable e) {
    String detail = e.getMessage() + (e.getCause() == null ? "" : " " + e.getCause().getMessage());
    return new FaultException(
        reason,
        "RFC 5280 validation refuses %s: %s; have it issued again",
        certificate,
        SafeText.quote(detail));
  }

  /** {@link Usages} and {@link PathValidator} have seen to these, so a CA's may be critical. */
  private static final class CheckedElsewhere extends PKIXCertPathChecker {
    @Override
    public void init(boolean forward) {}

    @Override
    public boolean isForwardCheckingSupported() {
      return true;
    }

    @Override
    public Set<String> getSupportedExtensions() {
      return Set.of(Extension.extendedKeyUsage.getId(), Extension.cRLDistributionPoints.getId());
    }

    @Override
    public void check(Certificate certificate, Collection<String> unresolvedCriticalExtensions) {
      unresolvedCriticalExtensions.removeAll(getSupportedExtensions());
    }
  }
}
