package dev.certrealm.internal.status;

import java.io.IOException;

/** What a file or a server gave cannot be used. The message is a clause in plain words. */
public final class BadDataException extends IOException {
  private static final long serialVersionUID = 1L;

  public BadDataException(String fact) {
    super(fact);
  }

  public static BadDataException overLimit(int bytes) {
    return new BadDataException("it is over the limit of " + (bytes >> 20) + " MiB");
  }
}
