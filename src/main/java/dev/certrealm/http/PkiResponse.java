package dev.certrealm.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.input.Json;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** An answer for the server to send. It is JSON, and never cacheable. Immutable. */
public final class PkiResponse {
  private final int status;
  private final Map<String, String> extraHeaders;
  private final Object json;
  private final boolean isPretty;

  private PkiResponse(int status, Map<String, String> extraHeaders, Object json, boolean isPretty) {
    this.status = status;
    this.extraHeaders = extraHeaders;
    this.json = json;
    this.isPretty = isPretty;
  }

  /** Returns the 401 for a rejected caller. It gives the reason, and never the message. */
  public static PkiResponse unauthorized(Reason reason) {
    return error(401, "security_exception", reason.name())
        .withHeader("WWW-Authenticate", "Bearer realm=\"security\"");
  }

  /** Returns the 503 for a token store that is down or full. */
  public static PkiResponse unavailable() {
    return error(503, "unavailable_exception", "the token store is not available");
  }

  /** Returns an error in Elasticsearch's layout. */
  static PkiResponse error(int status, String type, String reason) {
    Map<String, Object> error = new LinkedHashMap<>();
    error.put("type", type);
    error.put("reason", reason);
    Map<String, Object> body = new LinkedHashMap<>();
    body.put("error", error);
    body.put("status", status);
    return of(status, body);
  }

  static PkiResponse of(int status, Object json) {
    return new PkiResponse(status, Map.of(), json, false);
  }

  PkiResponse withHeader(String name, String value) {
    Map<String, String> headers = new TreeMap<>(extraHeaders);
    headers.put(name, value);
    return new PkiResponse(status, headers, json, isPretty);
  }

  PkiResponse pretty(boolean indent) {
    return new PkiResponse(status, extraHeaders, json, indent);
  }

  /** Returns the status code. */
  public int status() {
    return status;
  }

  /** Returns the headers to set. */
  public Map<String, String> headers() {
    Map<String, String> headers = new TreeMap<>(extraHeaders);
    headers.put("Content-Type", "application/json");
    headers.put("Cache-Control", "no-store");
    headers.put("X-Content-Type-Options", "nosniff");
    return Collections.unmodifiableMap(headers);
  }

  /** Returns the body. It may hold a token, so keep it out of logs. */
  public byte[] body() {
    return (isPretty ? Json.writePretty(json) : Json.write(json)).getBytes(UTF_8);
  }

  @Override
  public String toString() {
    return "PkiResponse[" + status + "]";
  }
}
