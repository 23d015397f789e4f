package dev.certrealm.oracles;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.Provider;
import java.security.Security;
import java.security.cert.CertPathValidator;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CertSelector;
import java.util.Date;
import java.util.Optional;
import java.util.Set;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

/** Another implementation of RFC 5280's path validation, to check ours against. */
public enum Oracle {
  JDK,
  BOUNCY_CASTLE;

  private static final Provider UNREGISTERED = new BouncyCastleProvider();

  /** The tests also run on older versions of Bouncy Castle, whose validator has more faults. */
  boolean isFitToAsk() {
    return this == JDK || UNREGISTERED.getVersionStr().compareTo("1.87") >= 0;
  }

  /** Returns its objection to a path, if it has one. */
  Optional<Exception> objectionTo(Question question) {
    Provider provider = this == JDK ? Security.getProvider("SUN") : UNREGISTERED;
    try {
      CertPathValidator.getInstance("PKIX", provider)
          .validate(
              CertificateFactory.getInstance("X.509").generateCertPath(question.belowAnchor()),
              parametersOf(question));
      return Optional.empty();
    } catch (CertPathValidatorException | RuntimeException objection) {
      // The JDK breaks on some URI constraints, which keeps the client out as well.
      return Optional.of(objection);
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException(e);
    }
  }

  private static PKIXParameters parametersOf(Question question)
      throws GeneralSecurityException, IOException {
    X509CertSelector client = new X509CertSelector();
    client.setKeyUsage(new boolean[] {true});
    client.setExtendedKeyUsage(Set.of(KeyPurposeId.id_kp_clientAuth.getId()));

    PKIXParameters parameters =
        new PKIXParameters(Set.of(new TrustAnchor(question.anchor(), null)));
    parameters.setTargetCertConstraints(client);
    parameters.setDate(Date.from(question.now()));
    parameters.setRevocationEnabled(false);
    parameters.setInitialPolicies(Set.of(question.policies().accepted()));
    parameters.setExplicitPolicyRequired(question.policies().requireExplicit());
    parameters.setPolicyMappingInhibited(question.policies().inhibitMapping());
    parameters.setAnyPolicyInhibited(question.policies().inhibitAny());
    return parameters;
  }
}
