package dev.certrealm.http;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.http.HandlerBridges;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** Reads a request's body, within the size limit both as it is sent and once it is inflated. */
final class BodyBytes {
  private static final int MOST_BYTES = HandlerBridges.MOST_BODY_BYTES;

  private BodyBytes() {}

  static byte[] of(PkiRequest request) throws EarlyResponse {
    byte[] sent;
    try {
      // The stream is the server's to close.
      sent = request.body().call().readNBytes(MOST_BYTES + 1);
    } catch (Exception e) {
      throw EarlyResponse.unparsable("the body cannot be read");
    }
    requireWithinLimit(sent, "the body");
    return encodingOf(request).matches("(?i)(x-)?gzip") ? inflate(sent) : sent;
  }

  /** Returns the request's {@code Content-Encoding}, which is empty if it has none. */
  static String encodingOf(PkiRequest request) {
    return String.join(", ", request.headers("Content-Encoding")).strip();
  }

  private static byte[] inflate(byte[] gzip) throws EarlyResponse {
    byte[] inflated;
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(gzip))) {
      inflated = in.readNBytes(MOST_BYTES + 1);
    } catch (IOException | StackOverflowError e) {
      // The JDK's reader calls itself once for each empty member of the stream.
      throw EarlyResponse.unparsable("the body is not gzip, as its Content-Encoding says");
    }
    requireWithinLimit(inflated, "the inflated body");
    return inflated;
  }

  private static void requireWithinLimit(byte[] bytes, String what) throws EarlyResponse {
    if (bytes.length > MOST_BYTES) {
      throw new EarlyResponse(
          PkiResponse.error(
              413,
              "content_too_long_exception",
              Reason.LIMIT_EXCEEDED + ": " + what + " is over the limit of 1 MiB"));
    }
  }
}
