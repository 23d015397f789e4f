import static dev.certrealm.revocation.RevocationChecker.Source.CRL;
import static dev.certrealm.revocation.RevocationChecker.Source.OCSP;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.config.TlsLoader;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestResponder;
import dev.certrealm.tls.TlsConfig;
import dev.certrealm.x509.Certificates;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Security;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/**
 * Uses each part of the library that leans on Bouncy Castle. The arguments are the provider that
 * must be the JVM's first, and a folder to write to; the rest name what this Bouncy Castle lacks.
 */
final class BouncyCastleDemo {
  private static final Path DEMO = Path.of("testdata/demo");
  private static final char[] PASSWORD = "changeit".toCharArray();

  private BouncyCastleDemo() {}

  public static void main(String[] arguments) throws Exception {
    List<String> lacks = List.of(arguments).subList(2, arguments.length);
    expect("Provider[" + arguments[0] + "]", () -> "Provider[" + firstProvider() + "]");
    TlsLoader.under("ssl.http").load(Map.of("ssl.http.certificate_authorities", "ca.pem"), DEMO);
    demo();
    stores(lacks.contains("SHA3"));
    keys(Files.createTempDirectory(Path.of(arguments[1]), "keys"));
    revocation();
    boolean lacksMlDsa = lacks.contains("ML-DSA");
    expect(lacksMlDsa ? "has ML-DSA-65" : "Authenticated", () -> logIn(KeyType.ML_DSA_65));
    System.out.println("the demo works");
  }

  private static String firstProvider() {
    return Security.getProviders()[0].getName();
  }

  private static void demo() throws Exception {
    try (PkiConfig config = PkiConfig.load(DEMO.resolve("certrealm.yml"))) {
      PkiAuthenticator realms = config.authenticator();
      expect("Authenticated", () -> check(realms, "alice.pem"));
      expect("UNTRUSTED_ISSUER", () -> check(realms, "stranger.pem"));
    }
  }

  private static Object check(PkiAuthenticator realms, String file) throws Exception {
    return realms.authenticate(Certificates.read(DEMO.resolve(file)));
  }

  private static void stores(boolean lacksSha3) throws Exception {
    for (String name : List.of("go-pkcs12", "sha512", "pbmac1-sha256")) {
      expect("opened", () -> open(name, PASSWORD));
      expect("the password is wrong", () -> open(name, "guess".toCharArray()));
    }
    expect(lacksSha3 ? "its MAC uses SHA3-256" : "opened", () -> open("sha3-256", PASSWORD));
    expect("encrypted with ARIA", () -> open("aria", PASSWORD));
  }

  private static String open(String store, char[] password) {
    Path file = Path.of("testdata/stores", store + ".p12");
    PkiRealm.builder("staff").truststore(file, password).build();
    return "opened";
  }

  private static void keys(Path folder) throws Exception {
    for (KeyType type : List.of(KeyType.EC_P256, KeyType.ED25519, KeyType.RSA_2048)) {
      expect("Authenticated", () -> logIn(type));
      TestCa ca = TestCa.create();
      TestCertificate own = ca.server().keyType(type).issue();
      Path store = own.writePkcs12(folder.resolve(type + ".p12"), new String(PASSWORD));
      Path anchor = ca.writePem(folder.resolve(type + ".pem"));
      var tls = TlsConfig.builder("api").keystore(store, PASSWORD).certificateAuthorities(anchor);
      expect("true", () -> tls.build().hasKey());
    }
  }

  private static Object logIn(KeyType type) {
    TestCa ca = TestCa.root("CN=Root").keyType(type).issue();
    return ca.authenticator().authenticate(ca.issue("CN=alice").chain());
  }

  private static void revocation() throws Exception {
    TestCa ca = TestCa.create();
    try (TestResponder responder = ca.startResponder()) {
      var client =
          ca.client("CN=alice")
              .ocspResponder(responder.ocspUrl())
              .crlDistributionPoint(responder.crlUrl());
      TestCertificate good = client.issue();
      TestCertificate revoked = client.issue();
      ca.revoke(revoked);
      for (RevocationChecker.Source source : List.of(CRL, OCSP)) {
        try (RevocationChecker checker = RevocationChecker.builder().fetch(source).build()) {
          PkiAuthenticator realms = ca.authenticator(ca.realm("staff").revocation(checker));
          expect("Authenticated", () -> realms.authenticate(good.chain()));
          expect("REVOKED", () -> realms.authenticate(revoked.chain()));
        }
      }
    }
  }

  /** Requires the words in what the step returns, or in why it refuses. */
  private static void expect(String words, Callable<Object> step) throws Exception {
    String outcome;
    try {
      outcome = String.valueOf(step.call());
    } catch (ConfigurationException | IllegalStateException refusal) {
      outcome = String.valueOf(refusal.getMessage());
    }
    if (!outcome.contains(words)) {
      throw new AssertionError("expected '" + words + "' in: " + outcome);
    }
  }
}
