package dev.certrealm.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.Program;
import dev.certrealm.support.Program.Outcome;
import dev.certrealm.x509.Certificates;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys and certificates are openssl's, and the client is curl. */
@Tag("interop")
@Timeout(300)
class CurlInteropTest {
  private static final String NEW_KEY = "-newkey rsa:2048 -nodes -days 2";

  @TempDir private Path folder;

  @Test
  void oneStoreWithAnEmptyPasswordServesAClientWhosePemFilesCameFromItsStore() throws Exception {
    openssl("req -x509 " + NEW_KEY + " -subj /CN=CA -keyout ca.key -out ca.pem");
    issue("server", "/CN=localhost -addext subjectAltName=IP:127.0.0.1");
    issue("made", "/O=Example/CN=alice");
    openssl("pkcs12 -export -in made.pem -inkey made.key -passout pass:secret -out alice.p12");
    openssl("pkcs12 -in alice.p12 -passin pass:secret -clcerts -nokeys -out alice.pem");
    openssl("pkcs12 -in alice.p12 -passin pass:secret -nocerts -nodes -out alice.key");
    writeServerStore();
    Files.writeString(folder.resolve("role_mapping.yml"), "superuser: cn=alice,o=example");
    Path settings =
        Files.writeString(
            folder.resolve("elasticsearch.yml"),
            """
            xpack.security.http.ssl:
              enabled: true
              keystore.path: http.p12
              truststore.path: http.p12
              client_authentication: optional
            xpack.security.authc.realms.pki.pki1.order: 1
            """);

    try (ServeProcess server = new ServeProcess(settings)) {
      assertThat(folder.resolve("alice.pem")).content().startsWith("Bag Attributes");
      assertThat(curl(server, "--cert", "alice.pem", "--key", "alice.key"))
          .startsWith("{\"username\":\"alice\",\"roles\":[\"superuser\"]")
          .endsWith(" 200");
      assertThat(curl(server, "--tls-max", "1.2", "--cert", "alice.pem", "--key", "alice.key"))
          .endsWith(" 200");
      assertThat(curl(server)).contains("NO_CERTIFICATE").endsWith(" 401");
    }
  }

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void serverAuthOnlyClientLogsInOnlyWhereRealmAndContextAllowIt(
      boolean realmAllows, boolean contextAllows) throws Exception {
    openssl("req -x509 " + NEW_KEY + " -subj /CN=CA -keyout ca.key -out ca.pem");
    issue("server", "/CN=localhost -addext subjectAltName=IP:127.0.0.1");
    issue("alice", "/CN=alice -addext extendedKeyUsage=clientAuth");
    issue("node", "/CN=node -addext extendedKeyUsage=serverAuth");
    String allow = "extended_key_usage_any_of: [clientAuth, serverAuth]";
    Path settings =
        Files.writeString(
            folder.resolve("certrealm.yml"),
            """
            ssl.http:
              certificate: server.pem
              key: server.key
              certificate_authorities: ca.pem
              client_authentication: optional
              %s
            realms.staff:
              certificate_authorities: ca.pem
              %s
            """
                .formatted(contextAllows ? allow : "", realmAllows ? allow : ""));

    try (ServeProcess server = new ServeProcess(settings)) {
      assertThat(curl(server, "--cert", "alice.pem", "--key", "alice.key")).endsWith(" 200");
      for (String version : List.of("1.2", "1.3")) {
        Outcome node =
            tryCurl(server, "--tls-max", version, "--cert", "node.pem", "--key", "node.key");
        if (!contextAllows) {
          assertThat(node.status()).isNotZero();
          assertThat(node.output()).contains(" 000");
        } else if (realmAllows) {
          assertThat(node.output()).startsWith("{\"username\":\"node\"").endsWith(" 200");
        } else {
          assertThat(node.output()).contains("KEY_USAGE").endsWith(" 401");
        }
      }
      String log = Files.readString(folder.resolve("serve.log"));
      assertThat(log.lines().filter(line -> line.matches(".*refused the client.*KEY_USAGE.*")))
          .hasSize(contextAllows ? 0 : 2);
      assertThat(log.contains("admits what the handshake"))
          .as(log)
          .isEqualTo(realmAllows && !contextAllows);
    }
  }

  /** As Elasticsearch's certutil writes it: a key, and the CA as a trusted entry. */
  private void writeServerStore() throws Exception {
    openssl("pkcs12 -export -in server.pem -inkey server.key -passout pass: -out http.p12");
    KeyStore store = KeyStore.getInstance(folder.resolve("http.p12").toFile(), new char[0]);
    store.setCertificateEntry("ca", Certificates.read(folder.resolve("ca.pem")).get(0));
    try (OutputStream out = Files.newOutputStream(folder.resolve("http.p12"))) {
      store.store(out, new char[0]);
    }
  }

  private void issue(String name, String subject) throws Exception {
    openssl(
        "req -x509 -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE %1$s -keyout %2$s.key -out %2$s.pem -subj %3$s"
            .formatted(NEW_KEY, name, subject));
  }

  private void openssl(String arguments) throws Exception {
    Program.output(folder, ("openssl " + arguments).split(" ", -1));
  }

  private String curl(ServeProcess server, String... options) throws Exception {
    Outcome outcome = tryCurl(server, options);
    assertThat(outcome.status()).as(outcome.output()).isZero();
    return outcome.output();
  }

  private Outcome tryCurl(ServeProcess server, String... options) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of("curl", "-sS", "--noproxy", "*", "--cacert", "ca.pem", "-w", " %{http_code}"));
    command.addAll(List.of(options));
    command.add(server.address() + "/_security/_authenticate");
    return Program.run(folder, command.toArray(String[]::new));
  }
}
