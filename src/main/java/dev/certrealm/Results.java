package dev.certrealm;

import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.roles.CertificateUser;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.security.auth.x500.X500Principal;

/** Lets the test kit make results. Their own constructors stay hidden from production code. */
@Internal
public final class Results {
  private Results() {}

  public static Authenticated authenticated(
      String principal,
      String realm,
      Set<String> roles,
      Map<String, ?> metadata,
      List<X509Certificate> chain,
      Instant validUntil) {
    CertificateUser user = CertificateUser.of(principal, realm, new X500Principal(""), metadata);
    return new Authenticated(user, Grant.of(roles, Set.of()), List.copyOf(chain), validUntil, null);
  }

  public static Rejected rejected(String realm, Fault fault) {
    return new Rejected(fault, List.of(new Refusal(realm, fault, List.of())));
  }
}
