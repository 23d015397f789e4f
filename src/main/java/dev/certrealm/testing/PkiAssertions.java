package dev.certrealm.testing;

import dev.certrealm.AuthenticationResult;
import org.jspecify.annotations.Nullable;

/** The entry point to AssertJ assertions on results. It can be imported beside AssertJ's own. */
public final class PkiAssertions {
  private PkiAssertions() {}

  /** Starts assertions on a result. */
  public static AuthenticationResultAssert assertThat(@Nullable AuthenticationResult result) {
    return new AuthenticationResultAssert(result);
  }
}
