package dev.certrealm.internal.roles;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;

/** What may be the name of a role. */
final class RoleNames {
  private RoleNames() {}

  static boolean isValid(String role) {
    return !role.isBlank() && role.codePoints().noneMatch(SafeText::isControl);
  }

  static String require(String role) throws InputException {
    if (!isValid(role)) {
      throw new InputException(
          "the role " + SafeText.quote(role) + " is blank or holds a control character",
          "rename it");
    }
    return role;
  }
}
