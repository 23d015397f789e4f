package dev.certrealm.internal.status;

import java.io.IOException;
import java.net.HttpURLConnection;

/** What a file or a server gave cannot be used. The message is a clause in plain words. */
public final class BadDataException extends IOException {
  private static final long serialVersionUID = 1L;

  private final int httpStatus;

  public BadDataException(String fact) {
    this(fact, 0);
  }

  private BadDataException(String fact, int httpStatus) {
    super(fact);
    this.httpStatus = httpStatus;
  }

  public static BadDataException ofHttpStatus(int status) {
    return new BadDataException("it answered with HTTP status " + status, status);
  }

  /** Tells whether the server found fault with the request. */
  public boolean isBadRequest() {
    return httpStatus == HttpURLConnection.HTTP_BAD_REQUEST;
  }

  public static BadDataException overLimit(int bytes) {
    return new BadDataException("it is over the limit of " + (bytes >> 20) + " MiB");
  }
}
