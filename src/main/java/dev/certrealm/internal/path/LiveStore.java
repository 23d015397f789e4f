package dev.certrealm.internal.path;

import dev.certrealm.internal.input.InputException;
import java.security.KeyStore;

/** A trust store that someone else loads, and may replace at any time. */
public interface LiveStore {
  /** Returns words for it, as in "the SSL bundle machines". */
  String name();

  /** Returns a number that grows with each replacement. */
  long version();

  KeyStore current() throws InputException;
}
