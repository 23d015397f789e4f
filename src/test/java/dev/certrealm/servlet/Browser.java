package dev.certrealm.servlet;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Optional;
import javax.net.ssl.SSLContext;

/** A client of a test's own server. Headers are given as names and values in turn. */
public final class Browser {
  private final String origin;
  private final HttpClient client;

  Browser(String origin, SSLContext tls) {
    this.origin = origin;
    this.client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .sslContext(tls)
            .build();
  }

  /** What the server said. */
  public record Page(int status, String body, HttpHeaders headers) {
    /** Returns the status, then the reason code of a refusal or else the body. */
    public String summary() {
      return status + " " + body.replaceFirst("^\\{\"error\":.*\"reason\":\"(\\w+)\".*", "$1");
    }

    /** Returns the cookie that it set, as a client sends it back. */
    public Optional<String> cookie() {
      return headers.firstValue("Set-Cookie").map(cookie -> cookie.replaceFirst(";.*", ""));
    }
  }

  public Page get(String path, String... headers) throws IOException, InterruptedException {
    return send(HttpRequest.newBuilder(), path, headers);
  }

  public Page post(String path, String body, String... headers)
      throws IOException, InterruptedException {
    return send(
        HttpRequest.newBuilder().POST(HttpRequest.BodyPublishers.ofString(body)), path, headers);
  }

  private Page send(HttpRequest.Builder request, String path, String[] headers)
      throws IOException, InterruptedException {
    if (headers.length > 0) {
      request.headers(headers);
    }
    HttpResponse<String> response =
        client.send(
            request.uri(URI.create(origin + path)).build(), HttpResponse.BodyHandlers.ofString());
    return new Page(response.statusCode(), response.body(), response.headers());
  }
}
