package dev.certrealm.delegation;

import dev.certrealm.Authenticated;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.path.DelegatedBy;
import dev.certrealm.internal.realm.Login;
import java.util.Collection;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** A caller that asks to authenticate a client on the client's behalf. Immutable. */
public final class Delegator {
  private final DelegatedBy identity;
  private final Set<String> roles;
  private final boolean isDelegatedItself;

  private Delegator(String name, String realm, Set<String> roles, boolean isDelegatedItself) {
    this.identity =
        new DelegatedBy(
            Objects.requireNonNull(name, "name"), Objects.requireNonNull(realm, "realm"), false);
    this.roles = roles;
    this.isDelegatedItself = isDelegatedItself;
  }

  /**
   * Returns a caller whom certrealm has authenticated. Their {@code anonymous.roles} do not count,
   * and one who came by a token or by delegation may not delegate in turn.
   */
  public static Delegator of(Authenticated caller) {
    Login login = Login.of(caller);
    boolean isDelegated = login.delegatedBy() != null && !login.delegatedBy().isProxy();
    return new Delegator(caller.principal(), caller.realm(), login.ownRoles(), isDelegated);
  }

  /** Returns a caller whom the application has authenticated in some other way. */
  public static Delegator of(String name, String realm, Collection<String> roles) {
    return new Delegator(name, realm, Set.copyOf(roles), false);
  }

  DelegatedBy identity() {
    return identity;
  }

  void requireAnyOf(Set<String> allowedRoles) throws FaultException {
    if (isDelegatedItself) {
      throw new FaultException(
          Reason.DELEGATION_DENIED,
          "%s came by a token or by delegation, and so may not delegate; have it use its own"
              + " credentials",
          this);
    } else if (Collections.disjoint(roles, allowedRoles)) {
      throw new FaultException(
          Reason.DELEGATION_DENIED,
          "%s may not delegate: it has the roles %s and needs one of %s; give it one, or change"
              + " delegation.allowed_roles",
          this,
          new TreeSet<>(roles),
          new TreeSet<>(allowedRoles));
    }
  }

  @Override
  public String toString() {
    return SafeText.quote(identity.user()) + " of the realm " + SafeText.quote(identity.realm());
  }
}
