package dev.certrealm.http;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.delegation.Delegator;
import dev.certrealm.delegation.TokenStore;
import dev.certrealm.internal.input.Json;
import dev.certrealm.support.Pem;
import dev.certrealm.support.RunningServer;
import dev.certrealm.support.RunningServer.Caller;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokenRoutesTest {
  private static final String DELEGATE = "/_security/delegate_pki";
  private static final String TOKEN = "/_security/oauth2/token";

  private SettingsFolder folder;
  private RunningServer server;
  private Caller kibana;
  private Caller anonymous;

  @BeforeEach
  void makeFolder(@TempDir Path temp) throws IOException {
    folder = new SettingsFolder(temp);
    folder.write("role_mapping.yml", "kibana_system: CN=kibana\nsuperuser: CN=root");
    start("");
  }

  private void start(String more) throws IOException {
    if (server != null) {
      server.close();
    }
    String realm = staffRealm("certificate_authorities: ca.pem", "delegation.enabled: true");
    server = new RunningServer(folder.load(realm + RunningServer.httpsSettings(folder) + more));
    kibana = caller("CN=kibana");
    anonymous = server.caller(folder.ca().anonymousContext());
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void delegatorExchangesAChainForATokenThatLogsIn() throws Exception {
    HttpResponse<String> response = kibana.send("POST", DELEGATE, bodyOf(folder.alice().chain()));

    assertThat(response.statusCode()).isEqualTo(200);
    assertThat(response.headers().allValues("Cache-Control")).containsExactly("no-store");
    assertThat(response.body())
        .contains(
            "\"type\":\"Bearer\",\"expires_in\":1200,\"authentication\":{\"username\":\"alice\"",
            "\"pki_delegated_by_user\":\"kibana\",\"pki_delegated_by_realm\":\"staff\"")
        .doesNotContain("refresh_token");
    assertThat(kibana.whoAmI("Authorization", "bearer " + tokenIn(response)).body())
        .contains("\"username\":\"alice\"", "\"authentication_type\":\"token\"");
  }

  @Test
  void loneStringIsAChain() throws Exception {
    String body = bodyOf(folder.alice().chain()).replaceAll("[\\[\\]]", "");

    assertThat(kibana.send("POST", DELEGATE, body).statusCode()).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                          | parse      | it is empty
          {"x509_certificate_chain": [                | parse      | ends too early
          []                                          | parse      | not a JSON object
          {}                                          | parse      | is missing
          {"x509_certificate_chain": "", "other": 1}  | parse      | unknown field 'other'
          {"x509_certificate_chain": [1]}             | parse      | other than a string
          {"x509_certificate_chain": ["a-b_"]}        | parse      | not base64
          {"x509_certificate_chain": ["AAAA\\nAAAA"]} | parse      | not base64
          {"x509_certificate_chain": ["AAAA"]}        | parse      | not a usable certificate
          {"x509_certificate_chain": []}              | validation | is empty
          """)
  void malformedRequestIsA400ThatSaysWhy(String body, String type, String why) throws Exception {
    HttpResponse<String> response = kibana.send("POST", DELEGATE, body);

    assertThat(response.statusCode()).isEqualTo(400);
    assertThat(response.body()).contains(type + "_exception", why);
  }

  @Test
  void chainOutOfOrderIsA400() throws Exception {
    TestCa issuer = folder.ca().intermediate("CN=Issuer").issue();
    X509Certificate bob = issuer.issue("CN=bob").certificate();

    assertThat(
            kibana.send("POST", DELEGATE, bodyOf(List.of(bob, issuer.certificate()))).statusCode())
        .isEqualTo(200);
    assertThat(kibana.send("POST", DELEGATE, bodyOf(List.of(issuer.certificate(), bob))).body())
        .contains("validation_exception", "in order", "\"status\":400");
  }

  @Test
  void bodyIsTakenUpToOneMebibyte() throws Exception {
    String body = bodyOf(folder.alice().chain());
    String largest = body + " ".repeat(1024 * 1024 - body.length());

    assertThat(kibana.send("POST", DELEGATE, largest).statusCode()).isEqualTo(200);
    assertThat(kibana.send("POST", DELEGATE, largest + " ").body())
        .contains("LIMIT_EXCEEDED", "1 MiB", "413");
  }

  @Test
  void gzipBodyIsTakenUpToOneMebibyteOnceInflated() throws Exception {
    String body = bodyOf(folder.alice().chain());
    String largest = body + " ".repeat(1024 * 1024 - body.length());

    assertThat(delegate(gzip(largest), "gzip").statusCode()).isEqualTo(200);
    assertThat(delegate(gzip(body), "X-GZIP").statusCode()).isEqualTo(200);
    assertThat(delegate(gzip(largest + " "), "gzip").body())
        .contains("LIMIT_EXCEEDED", "the inflated body", "413");
  }

  @Test
  void bodyThatIsNotInItsEncodingIsA400ThatSaysSo() throws Exception {
    String body = bodyOf(folder.alice().chain());
    byte[] gzip = gzip(body);

    assertThat(delegate(body.getBytes(UTF_8), "gzip").body()).contains("not gzip", "400");
    assertThat(delegate(Arrays.copyOf(gzip, gzip.length - 1), "gzip").body())
        .contains("not gzip", "400");
    assertThat(delegate(gzip, "br").body()).contains("'br', and only gzip is read", "400");
    assertThat(delegate(body.getBytes(UTF_8), "UTF-8").statusCode()).isEqualTo(200);
  }

  @Test
  void gzipOfManyEmptyMembersIsA400() throws Exception {
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    byte[] empty = gzip("");
    while (members.size() < 1_000_000) {
      members.write(empty);
    }

    assertThat(delegate(members.toByteArray(), "gzip").statusCode()).isEqualTo(400);
  }

  @Test
  void callerNeedsACertificateAndAnAllowedRoleOfItsOwn() throws Exception {
    start("anonymous.roles: delegate_pki");
    String body = bodyOf(folder.alice().chain());

    assertThat(anonymous.send("POST", DELEGATE, body).body()).contains("NO_CERTIFICATE", "401");
    assertThat(caller("CN=bob").send("POST", DELEGATE, body).body())
        .isEqualTo(
            "{\"error\":{\"type\":\"security_exception\",\"reason\":\"DELEGATION_DENIED\"},\"status\":403}");
  }

  @Test
  void chainThatNoRealmAcceptsIsA401() throws Exception {
    String body = bodyOf(TestCa.create(folder.clock()).issue("CN=alice").chain());

    HttpResponse<String> response = kibana.send("POST", DELEGATE, body);

    assertThat(response.statusCode()).isEqualTo(401);
    assertThat(response.body()).contains("security_exception", "UNTRUSTED_ISSUER");
  }

  @Test
  void holderOfATokenCannotDelegateEvenWithTheRoleAndOverTheDelegatorsConnection()
      throws Exception {
    String root = "Bearer " + tokenFor("CN=root");

    assertThat(
            kibana
                .send("POST", DELEGATE, bodyOf(folder.alice().chain()), "Authorization", root)
                .statusCode())
        .isEqualTo(403);
  }

  @Test
  void badTokenNeverFallsBackOnTheConnection() throws Exception {
    String good = "Bearer " + tokenFor("CN=bob");

    assertThat(kibana.whoAmI("Authorization", "Bearer nonsense").body()).contains("INVALID_TOKEN");
    assertThat(kibana.whoAmI("Authorization", "Bearer").body()).contains("INVALID_TOKEN");
    assertThat(kibana.whoAmI("Authorization", good, "Authorization", good).body())
        .contains("INVALID_TOKEN");
  }

  @Test
  void tokenIsEndedByADelegatorOrItsHolderAndNobodyElse() throws Exception {
    String first = tokenFor("CN=bob");
    String second = tokenFor("CN=bob");

    assertThat(end(anonymous, first).statusCode()).isEqualTo(401);
    assertThat(end(caller("CN=eve"), first).statusCode()).isEqualTo(403);
    assertThat(end(anonymous, first, "Authorization", "Bearer " + second).statusCode())
        .isEqualTo(403);
    assertThat(end(kibana, first).body())
        .isEqualTo(
            "{\"invalidated_tokens\":1,\"previously_invalidated_tokens\":0,\"error_count\":0}");
    assertThat(end(kibana, first).statusCode()).isEqualTo(404);
    assertThat(end(anonymous, second, "Authorization", "Bearer " + second).statusCode())
        .isEqualTo(200);
    assertThat(anonymous.whoAmI("Authorization", "Bearer " + second).statusCode()).isEqualTo(401);
  }

  @Test
  void tokensAreEndedByUser() throws Exception {
    tokenFor("CN=bob");
    String bob = "Bearer " + tokenFor("CN=bob");
    String eve = "Bearer " + tokenFor("CN=eve");

    assertThat(
            anonymous
                .send("DELETE", TOKEN, "{\"username\":\"bob\"}", "Authorization", eve)
                .statusCode())
        .isEqualTo(403);
    assertThat(kibana.send("DELETE", TOKEN, "{}").statusCode()).isEqualTo(400);
    assertThat(
            kibana.send("DELETE", TOKEN, "{\"username\":\"bob\",\"realm_name\":\"staff\"}").body())
        .contains("\"invalidated_tokens\":2");
    assertThat(anonymous.whoAmI("Authorization", bob).statusCode()).isEqualTo(401);
    assertThat(anonymous.whoAmI("Authorization", eve).statusCode()).isEqualTo(200);
  }

  @Test
  void tokensAreEndedByRealmButOnlyByADelegator() throws Exception {
    String bob = "Bearer " + tokenFor("CN=bob");
    tokenFor("CN=eve");
    String staff = "{\"realm_name\":\"staff\"}";

    assertThat(caller("CN=eve").send("DELETE", TOKEN, staff).statusCode()).isEqualTo(403);
    assertThat(anonymous.send("DELETE", TOKEN, staff, "Authorization", bob).statusCode())
        .isEqualTo(403);
    assertThat(kibana.send("DELETE", TOKEN, "{\"realm_name\":\"other\"}").statusCode())
        .isEqualTo(404);
    assertThat(kibana.send("DELETE", TOKEN, staff).body()).contains("\"invalidated_tokens\":2");
    assertThat(anonymous.whoAmI("Authorization", bob).statusCode()).isEqualTo(401);
  }

  @ParameterizedTest
  @CsvSource({"'\"username\":null', 400", "'\"username\":\"\"', 404", "'\"token\":\"a\"', 400"})
  void strayFieldBesideARealmEndsNoToken(String field, int status) throws Exception {
    String bob = "Bearer " + tokenFor("CN=bob");

    assertThat(
            kibana.send("DELETE", TOKEN, "{\"realm_name\":\"staff\"," + field + "}").statusCode())
        .isEqualTo(status);
    assertThat(anonymous.whoAmI("Authorization", bob).statusCode()).isEqualTo(200);
  }

  @Test
  void hookAuthenticatesADelegatorInAnotherWay() throws Exception {
    folder
        .loader()
        .delegatorHook(
            request ->
                request.headers("Authorization").stream()
                    .findFirst()
                    .map(
                        value ->
                            switch (value) {
                              case "Basic good" ->
                                  Delegator.of("portal", "file", Set.of("delegate_pki"));
                              case "Basic weak" -> Delegator.of("intern", "file", Set.of());
                              default -> throw new IllegalArgumentException("wrong password");
                            }));
    start("");
    String body = bodyOf(folder.alice().chain());

    assertThat(anonymous.send("POST", DELEGATE, body, "Authorization", "Basic good").body())
        .contains("\"pki_delegated_by_user\":\"portal\",\"pki_delegated_by_realm\":\"file\"");
    assertThat(kibana.send("POST", DELEGATE, body, "Authorization", "Basic weak").statusCode())
        .isEqualTo(403);
    assertThat(kibana.send("POST", DELEGATE, body, "Authorization", "Basic bad").statusCode())
        .isEqualTo(401);
    assertThat(kibana.send("POST", DELEGATE, body).statusCode()).isEqualTo(200);
  }

  @Test
  void fullStoreIsA503AndDropsNoToken() throws Exception {
    folder.loader().tokenStore(TokenStore.inMemory(1));
    start("");
    String token = tokenFor("CN=bob");

    assertThat(kibana.send("POST", DELEGATE, bodyOf(folder.alice().chain())).statusCode())
        .isEqualTo(503);
    assertThat(anonymous.whoAmI("Authorization", "Bearer " + token).statusCode()).isEqualTo(200);
  }

  @Test
  void withTokensOffNoneIsIssuedAndOtherBearersAreLeftAlone() throws Exception {
    String old = tokenFor("CN=bob");
    start("xpack.security.authc.token.enabled: false");

    assertThat(kibana.send("POST", DELEGATE, bodyOf(folder.alice().chain())).body())
        .contains("token.enabled", "400");
    assertThat(kibana.whoAmI("Authorization", "Bearer " + old).body()).contains("INVALID_TOKEN");
    assertThat(kibana.whoAmI("Authorization", "Bearer some.other.jwt").body())
        .contains("\"username\":\"kibana\"");
  }

  @Test
  void settingsSetTheTimeoutAndTheAllowedRoles() throws Exception {
    start("token.timeout: 90s\ndelegation.allowed_roles: superuser");
    String body = bodyOf(folder.alice().chain());

    assertThat(kibana.send("POST", DELEGATE, body).statusCode()).isEqualTo(403);
    assertThat(caller("CN=root").send("POST", DELEGATE, body).body())
        .contains("\"expires_in\":90,");
  }

  private HttpResponse<String> delegate(byte[] body, String encoding) throws Exception {
    return kibana.send("POST", DELEGATE, body, "Content-Encoding", encoding);
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  private Caller caller(String subject) {
    return server.caller(folder.ca().sslContext(folder.ca().issue(subject)));
  }

  private String tokenFor(String subject) throws Exception {
    return tokenIn(kibana.send("POST", DELEGATE, bodyOf(folder.ca().issue(subject).chain())));
  }

  private static HttpResponse<String> end(Caller caller, String token, String... headers)
      throws Exception {
    return caller.send("DELETE", TOKEN, Json.write(Map.of("token", token)), headers);
  }

  private static String tokenIn(HttpResponse<String> response) {
    return Pattern.compile("\"access_token\":\"([^\"]+)\"")
        .matcher(response.body())
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  private static String bodyOf(List<X509Certificate> chain) {
    return Json.write(
        Map.of(
            "x509_certificate_chain",
            chain.stream()
                .map(each -> Base64.getEncoder().encodeToString(Pem.der(each)))
                .toList()));
  }
}
