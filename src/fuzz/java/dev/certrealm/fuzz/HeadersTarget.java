package dev.certrealm.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.delegation.TokenStore;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.http.PkiResponse;
import dev.certrealm.internal.cert.Sha256;
import dev.certrealm.internal.input.Documents;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Requests: each proxy's forwarded headers, bearer tokens, and the bodies of the token routes. */
final class HeadersTarget {
  private static final InetAddress PROXY = InetAddress.getLoopbackAddress();
  private static final Set<Integer> REFUSALS = Set.of(400, 401, 403, 404, 413);
  private static final String CLIENT = "client";
  private static final String CHAIN = "chain";

  private final Pki pki;
  private final PkiAuthenticator authenticator;
  private final List<AuthenticationResult> results = new ArrayList<>();

  HeadersTarget(Pki pki) {
    this.pki = pki;
    // A response has only the reason's code. The listener hears the message too.
    this.authenticator = pki.authenticator(realm()).listener(results::add).build();
  }

  List<Entry> entries() throws Exception {
    byte[] alice = pki.alice.certificate().getEncoded();
    byte[] issuer = pki.issuer.certificate().getEncoded();
    List<Entry> entries = new ArrayList<>();
    for (ProxyFormat format : ProxyFormat.values()) {
      TrustedProxy.Builder proxy =
          TrustedProxy.builder(format).header(CLIENT).trustedAddresses(PROXY.getHostAddress());
      if (format != ProxyFormat.ENVOY) {
        proxy.chainHeader(CHAIN);
      }
      PkiHandler handler = PkiHandler.builder(authenticator).proxy(proxy.build()).build();
      entries.add(Entry.ofText(input -> forward(handler, input), seeds(format, alice, issuer)));
    }
    entries.add(
        Entry.ofText(
            body -> status(tokenRoutes(), "POST", "/_security/delegate_pki", body) == 200,
            Json.write(Map.of("x509_certificate_chain", List.of(base64(alice), base64(issuer))))));
    entries.add(
        Entry.ofText(
            body -> status(tokenRoutes(), "DELETE", "/_security/oauth2/token", body) != 400,
            "{\"token\": \"unknown\"}",
            "{\"username\": \"alice\", \"realm_name\": \"staff\"}",
            "{\"realm_name\": \"staff\"}"));
    entries.add(new EnvoyNames(pki, pki.authenticator(realm()).build()).entry());
    return entries;
  }

  /** Each input has a store of its own, since a full one rightly answers 503. */
  private PkiHandler tokenRoutes() {
    return PkiHandler.builder(authenticator)
        .delegation(Delegation.builder(authenticator).tokenStore(TokenStore.inMemory(100)).build())
        .delegatorHook(
            request -> Optional.of(Delegator.of("kibana", "file", Set.of("delegate_pki"))))
        .build();
  }

  private PkiRealm.Builder realm() {
    return pki.root
        .realm("staff")
        .allowDelegation(true)
        .intermediates(List.of(pki.issuer.certificate()));
  }

  /** Each line is a header, as {@code name:value}. */
  private boolean forward(PkiHandler handler, byte[] input) throws InputException {
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String line : new String(input, ISO_8859_1).split("\n", -1)) {
      int colon = line.indexOf(':');
      headers
          .computeIfAbsent(line.substring(0, Math.max(0, colon)), name -> new ArrayList<>())
          .add(line.substring(colon + 1));
    }
    return status(
            handler, PkiRequest.builder("GET", "/_security/_authenticate").headers(headers::get))
        == 200;
  }

  private int status(PkiHandler handler, String method, String path, byte[] body)
      throws InputException {
    return status(
        handler, PkiRequest.builder(method, path).body(() -> new ByteArrayInputStream(body)));
  }

  private int status(PkiHandler handler, PkiRequest.Builder request) throws InputException {
    results.clear();
    PkiResponse response = handler.handle(request.peerAddress(PROXY).build()).orElseThrow();
    results.forEach(Outcomes::isAccepted);
    // Throws if the answer is not JSON.
    Documents.parseJson(new String(response.body(), UTF_8));
    if (response.status() != 200 && !REFUSALS.contains(response.status())) {
      throw new AssertionError("the status " + response.status());
    }
    return response.status();
  }

  private static String[] seeds(ProxyFormat format, byte[] alice, byte[] issuer)
      throws IOException {
    String one = encode(format, alice);
    String two = encode(format, issuer);
    String more =
        switch (format) {
          case APACHE -> one + "\nchain0:" + two + "\nchain1:(null)";
          case ENVOY ->
              "By=a;Subject=\"CN=\\\"x\\\"\",Hash=%s;%s;Chain=\"%s%s\""
                  .formatted(Sha256.hex(alice), one, escapedPem(alice), escapedPem(issuer));
          case TRAEFIK -> one + "," + two;
          case AWS_ALB -> one + two;
          case AZURE -> escapedPem(alice);
          case RFC9440 -> one + ";a=1;b\nchain:" + two + ";c=\"d,\\\"\", " + two;
          default -> one + "\nchain:" + two;
        };
    return new String[] {"client:" + one + "\nauthorization:Basic YTpi", "client:" + more};
  }

  private static String encode(ProxyFormat format, byte[] der) throws IOException {
    return switch (format) {
      case NGINX, AWS_ALB -> escapedPem(der);
      case APACHE -> new String(Pki.pem("CERTIFICATE", der), UTF_8).replaceAll("\\R", " ");
      case HAPROXY, CADDY, AZURE, TRAEFIK -> base64(der);
      case ENVOY -> "Cert=\"" + escapedPem(der) + "\"";
      case RFC9440 -> ":" + base64(der) + ":";
    };
  }

  static String escapedPem(byte[] der) throws IOException {
    return URLEncoder.encode(new String(Pki.pem("CERTIFICATE", der), UTF_8), UTF_8)
        .replace("+", "%20");
  }

  private static String base64(byte[] der) {
    return Base64.getEncoder().encodeToString(der);
  }
}
