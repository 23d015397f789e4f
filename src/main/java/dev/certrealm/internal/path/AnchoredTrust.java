package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.checks.PathRules;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.ListedCertificate.Role;
import dev.certrealm.internal.signature.SignatureRules;
import dev.certrealm.internal.signature.Verifier;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A realm's own certificates, and the rules that paths to them must meet. */
public final class AnchoredTrust implements Trust {
  private final CertificateIndex listed;
  private final PathRules rules;
  private final @Nullable RevocationCheck revocation;

  AnchoredTrust(CertificateIndex listed, PathRules rules, @Nullable RevocationCheck revocation) {
    this.listed = listed;
    this.rules = rules;
    this.revocation = revocation;
  }

  @Override
  public Verdict validate(ClientChain chain, Instant now) {
    return validate(chain, now, PathCheck.NONE);
  }

  /** Finds a path that passes the extra check too. */
  public Verdict validate(ClientChain chain, Instant now, PathCheck extraCheck) {
    return new PathSearch(listed, revocation, rules, extraCheck, chain, now).run();
  }

  @Override
  public List<ListedCertificate> certificates() {
    return listed.all();
  }

  @Override
  public List<ListedCrl> crls() {

    return revocation == null ? List.of() : revocation.crls();
  }

  @Override
  public List<String> warningsAt(Instant now) {
    return TrustWarnings.of(listed, revocation, rules, now);
  }

  @Override
  public List<String> admitsBeyond(Trust context) {
    return context instanceof AnchoredTrust other
        ? TrustWarnings.beyond(rules, other.rules)
        : List.of();
  }

  @Override
  public long version() {

    return revocation == null ? 0 : revocation.version();
  }

  @Override
  public List<Reloadable<?>> revocationFiles() {
    return revocation == null ? List.of() : revocation.reloadables();
  }

  @Override
  public void startRevocation(
      Object owner, Supplier<Trust> current, Verifier verifier, Clock clock) {
    if (revocation != null) {
      SignatureRules signatures =
          new SignatureRules(rules.allowLegacyAlgorithms(), revocation.allowsSha1(), verifier);
      revocation.serve(
          owner,
          new ServedRealm(
              () -> inRole(current.get(), Role.ANCHOR),
              () -> inRole(current.get(), Role.INTERMEDIATE),
              signatures,
              clock));
    }
  }

  private static List<ParsedCertificate> inRole(Trust trust, Role role) {
    return trust.certificates().stream()
        .filter(each -> each.role() == role)
        .map(ListedCertificate::certificate)
        .toList();
  }

  @Override
  public @Nullable RevocationCheck revocation() {
    return revocation;
  }
}
