package dev.certrealm.tls;

import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.input.Reloadable;
import dev.certrealm.trust.PresentedChain;
import dev.certrealm.trust.TlsLayer;
import dev.certrealm.trust.Verdict;
import dev.certrealm.trust.Verdict.Refused;
import dev.certrealm.trust.Verdict.Stage;
import dev.certrealm.x509.ParsedCertificate;
import java.time.Instant;
import java.util.List;

/**
 * A context as a realm sees it. Without trust that was set and is checked it admits nobody, so that
 * no realm ever takes the clients of every public CA.
 */
record CurrentLayer(String name, Reloadable<Material> material, boolean isTrustExplicit)
    implements TlsLayer {
  @Override
  public Verdict judge(PresentedChain chain, Instant now) {
    PeerTrust trust = material.get().trust();
    List<ParsedCertificate> client = List.of(chain.client());
    if (trust == null || !isTrustExplicit) {
      Fault fault =
          Fault.of(
              Reason.UNTRUSTED_ISSUER,
              "nothing vouches for %s: the realm has no trust of its own, and the TLS context %s"
                  + " %s; set certificate_authorities on either",
              chain.client(),
              SafeText.quote(name),
              trust == null ? "verifies nothing" : "names no anchors");
      return new Refused(Stage.ADMISSION, fault, client);
    }
    Verdict verdict = trust.forRealms().judge(chain, now);
    if (verdict instanceof Refused refused) {
      return refusal(refused.stage(), refused.fault(), refused.path());
    }
    try {
      trust.requireAllowed(chain.client());
      return verdict;
    } catch (FaultException e) {
      return refusal(Stage.VALIDATION, e.fault(), client);
    }
  }

  @Override
  public long version() {
    return material.version();
  }

  private Refused refusal(Stage stage, Fault fault, List<ParsedCertificate> path) {
    return new Refused(
        stage,
        Fault.of(
            fault.reason(), "by the TLS context %s, %s", SafeText.quote(name), fault.message()),
        path);
  }
}
