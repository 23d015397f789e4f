package dev.certrealm.tls;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.ClientChain;
import dev.certrealm.internal.path.HeldCertificate;
import dev.certrealm.internal.path.TlsLayer;
import dev.certrealm.internal.path.Trust;
import dev.certrealm.internal.path.Verdict;
import dev.certrealm.internal.path.Verdict.Refused;
import dev.certrealm.internal.path.Verdict.Stage;
import java.time.Instant;
import java.util.List;

/**
 * Validates clients for a realm that has no trust of its own, by a TLS context's current trust
 * anchors. It refuses everyone unless those were set explicitly and the context verifies peers, so
 * that no realm accepts the clients of every public CA.
 */
record CurrentLayer(String name, Reloadable<Material> material, boolean isTrustExplicit)
    implements TlsLayer {
  @Override
  public Verdict validate(ClientChain chain, Instant now) {
    PeerTrust trust = material.get().trust();
    List<ParsedCertificate> client = List.of(chain.client());
    if (trust == null || !isTrustExplicit) {
      Fault fault =
          Fault.of(
              Reason.UNTRUSTED_ISSUER,
              "%s cannot be validated: the realm has no trust of its own, and the TLS context %s"
                  + " %s; set certificate_authorities on either",
              chain.client(),
              SafeText.quote(name),
              trust == null ? "verifies nothing" : "names no anchors");
      return new Refused(Stage.ADMISSION, fault, client);
    }
    Verdict verdict = trust.forRealms().validate(chain, now);
    if (verdict instanceof Refused refused) {
      return new Refused(
          refused.stage(), byThisContext(refused.fault()), refused.path(), refused.isFinal());
    }
    try {
      trust.requireAllowed(chain.client());
      return verdict;
    } catch (FaultException e) {
      return new Refused(Stage.VALIDATION, byThisContext(e.fault()), client);
    }
  }

  @Override
  public List<String> refusesOf(Trust realm) {
    PeerTrust trust = material.get().trust();
    return trust == null ? List.of() : realm.admitsBeyond(trust.forRealms());
  }

  @Override
  public List<HeldCertificate> certificates() {
    return material.get().certificates().stream()
        .map(
            each ->
                new HeldCertificate(
                    "ssl." + name,
                    switch (each.use()) {
                      case OWN -> HeldCertificate.Use.OWN;
                      case CHAIN -> HeldCertificate.Use.INTERMEDIATE;
                      case TRUSTED -> HeldCertificate.Use.ANCHOR;
                    },
                    each.certificate(),
                    each.file().orElse(null),
                    each.alias().orElse(null)))
        .toList();
  }

  private Fault byThisContext(Fault fault) {
    return Fault.of(
        fault.reason(), "by the TLS context %s, %s", SafeText.quote(name), fault.message());
  }
}
