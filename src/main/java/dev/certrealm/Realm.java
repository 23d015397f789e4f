package dev.certrealm;

import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.diagnostics.Unexpected;
import dev.certrealm.input.Reloadable;
import dev.certrealm.principal.Metadata;
import dev.certrealm.principal.NameSource;
import dev.certrealm.roles.ApplicationRoles;
import dev.certrealm.roles.CertificateUser;
import dev.certrealm.roles.Roles;
import dev.certrealm.trust.TlsLayer;
import dev.certrealm.trust.Trust;
import dev.certrealm.trust.Verdict;
import dev.certrealm.trust.Verdict.Refused;
import dev.certrealm.trust.Verdict.Stage;
import dev.certrealm.trust.Verdict.Trusted;
import dev.certrealm.x509.CompactPath;
import dev.certrealm.x509.ParsedCertificate;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A realm at work: trust, name, roles, result. Thread-safe. */
final class Realm {
  private final String name;
  private final Reloadable<Trust> trust;
  private final NameSource names;
  private final Roles roles;
  private final boolean takesVouchedChains;
  private final RealmCache cache;

  Realm(
      String name,
      Reloadable<Trust> trust,
      NameSource names,
      Roles roles,
      boolean takesVouchedChains,
      RealmCache cache) {
    this.name = name;
    this.trust = trust;
    this.names = names;
    this.roles = roles;
    this.takesVouchedChains = takesVouchedChains;
    this.cache = cache;
  }

  String name() {
    return name;
  }

  RealmCache cache() {
    return cache;
  }

  /** Returns null where {@code maySkip} is set and the realm is known to refuse. */
  @Nullable Answer answer(Attempt attempt, boolean maySkip) throws FaultException {
    if (attempt.presentation().voucher() != null && !takesVouchedChains) {
      return maySkip ? null : refuseVouched();
    }
    // Each part only grows, so the sum changes whenever one does.
    TlsLayer layer = attempt.presentation().acceptedBy();
    long version =
        trust.version()
            + trust.get().version()
            + roles.table().version()
            + (layer == null ? 0 : layer.version());
    Authenticated known = cache.user(attempt, version);
    if (known != null) {
      return askApplication(known);
    }
    if (maySkip && cache.isKnownToPass(attempt, version)) {
      return null;
    }
    try {
      return judge(attempt, version);
    } catch (RuntimeException | StackOverflowError e) {
      // The trouble may be this realm's alone, so the next one has its turn.
      return new Answer.No(new Refused(Stage.SEARCH, Unexpected.fault(e), List.of()), false, null);
    }
  }

  private Answer judge(Attempt attempt, long version) throws FaultException {
    cache.countMiss();
    Verdict verdict = trust.get().judge(attempt.chain(), attempt.second());
    if (verdict instanceof Refused refused) {
      return new Answer.No(
          refused,
          refused.isFinal(),
          isTimeless(refused) ? cache.lifetime(attempt, version, Instant.MAX) : null);
    }
    Trusted trusted = (Trusted) verdict;
    RealmCache.Lifetime lifetime = cache.lifetime(attempt, version, trusted.reusableUntil());
    String principal;
    try {
      principal = names.nameIn(trusted.path().get(0));
    } catch (FaultException e) {
      return new Answer.No(new Refused(Stage.NAMING, e.fault(), trusted.path()), false, lifetime);
    }
    Authenticated user = withRoles(principal, trusted, attempt.presentation().voucher());
    attempt.issuers().remember(trusted.path());
    cache.putUser(attempt, user, trusted.path(), lifetime);
    return askApplication(user);
  }

  private Authenticated withRoles(String principal, Trusted trusted, @Nullable Voucher voucher) {
    ParsedCertificate client = trusted.path().get(0);
    CompactPath path = new CompactPath(trusted.path());
    Map<String, Object> metadata =
        Metadata.of(path, voucher == null ? List.of() : voucher.metadata());
    CertificateUser user =
        new CertificateUser(
            principal, name, () -> path.client().certificate().getSubjectX500Principal(), metadata);
    Set<String> mapped = roles.table().get().rolesOf(user, client.subject()).keySet();
    return new Authenticated(
        user,
        Grant.of(mapped, roles.anonymous()),
        Collections.unmodifiableList(path),
        trusted.validUntil(),
        voucher);
  }

  private Answer askApplication(Authenticated user) throws FaultException {
    ApplicationRoles application = roles.application();
    if (application.isEmpty()) {
      return new Answer.Yes(user);
    }
    Optional<ApplicationRoles.Found> found;
    try {
      found = application.ask(user.user());
    } catch (FaultException e) {
      // An outage must not hand the user to a later realm, where their roles may differ.
      return unknown(user, e.fault(), true);
    }
    return found.isPresent()
        ? new Answer.Yes(user.plus(found.get()))
        : unknown(user, application.nobodyNamed(user.principal()), false);
  }

  private static Answer unknown(Authenticated user, Fault fault, boolean isFinal)
      throws FaultException {
    List<ParsedCertificate> path = new ArrayList<>();
    for (X509Certificate certificate : user.chain()) {
      path.add(ParsedCertificate.of(certificate));
    }
    return new Answer.No(new Refused(Stage.AUTHORIZATION, fault, path), isFinal, null);
  }

  /** Where no signatures lead to an anchor, none will until the realm's files change. */
  private static boolean isTimeless(Refused refused) {
    return refused.stage().compareTo(Stage.SEARCH) <= 0
        && refused.fault().reason() != Reason.LIMIT_EXCEEDED
        // A failure that no rule foresaw may not happen again.
        && refused.fault().reason() != Reason.MALFORMED
        && !refused.isFinal();
  }

  private Answer refuseVouched() {
    Fault fault =
        Fault.of(
            Reason.DELEGATION_DENIED,
            "the realm %s takes no chain that a proxy or a delegator vouches for; set its"
                + " delegation.enabled if it should",
            SafeText.quote(name));
    return new Answer.No(new Refused(Stage.ADMISSION, fault, List.of()), false, null);
  }
}
