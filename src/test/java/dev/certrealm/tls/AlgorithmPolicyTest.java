package dev.certrealm.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import dev.certrealm.support.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.AlgorithmConstraints;
import java.security.AlgorithmParameters;
import java.security.CryptoPrimitive;
import java.security.Key;
import java.security.Security;
import java.security.interfaces.RSAKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import javax.net.ssl.SSLParameters;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The JVM's algorithm policy binds a client, whatever else the JDK would say of it first. */
class AlgorithmPolicyTest {
  // The JDK gets through the first. It leaves the others midway, or finds no path at all.
  private static final List<Quirk> QUIRKS =
      List.of(
          Quirk.CRITICAL_POLICY_WITH_CPS_ON_CA,
          Quirk.UPN_UNDER_UPN_CONSTRAINT,
          Quirk.CA_ON_A_BRAINPOOL_CURVE,
          Quirk.SERIAL_OF_AN_EARLIER_ROOT,
          Quirk.ISSUER_NAME_WITH_A_SOFT_HYPHEN);

  @TempDir private Path folder;

  @Test
  void withNoPolicyAgainstThemAllGetIn() throws Exception {
    assertAdmitsOnly(outcomes(parameters -> {}), Weakness.values());
  }

  @Test
  void certPathPolicyBindsEveryKeyAndSignatureWithItsUsageLimits() throws Exception {
    // Were a limit for servers applied to clients, P-256 would be refused too.
    String policy =
        "jdk.certpath.disabledAlgorithms=RSA keySize < 2048, SHA384 usage TLSClient,"
            + " SHA256 usage TLSServer";

    assertAdmitsOnly(outcomesInJvmWith(policy), Weakness.NONE);
  }

  @Test
  void certPathPolicyBindsThoughBouncyCastleIsTheFirstProvider() throws Exception {
    String policy = "jdk.certpath.disabledAlgorithms=RSA keySize < 2048, SHA384";

    assertAdmitsOnly(outcomesInJvmWith(policy, "-DbouncyCastleFirst=true"), Weakness.NONE);
  }

  /** The JDK does not hold an anchor's key to this property, nor to a connection's constraints. */
  @Test
  void tlsPolicyBindsAllBelowTheAnchor() throws Exception {
    String policy = "jdk.tls.disabledAlgorithms=RSA keySize < 2048, SHA384withECDSA";

    assertAdmitsOnly(outcomesInJvmWith(policy), Weakness.NONE, Weakness.ANCHOR_KEY);
  }

  @Test
  void connectionsOwnConstraintsBindAllBelowTheAnchor() throws Exception {
    assertAdmitsOnly(
        outcomes(parameters -> parameters.setAlgorithmConstraints(new NoRsaKeyNorSha384())),
        Weakness.NONE,
        Weakness.ANCHOR_KEY);
  }

  private static void assertAdmitsOnly(List<String> outcomes, Weakness... admitted) {
    assertThat(outcomes).hasSize(QUIRKS.size() * Weakness.values().length);
    assertSoftly(
        softly -> {
          for (String line : outcomes) {
            if (List.of(admitted).contains(Weakness.valueOf(line.split(" ", -1)[1]))) {
              softly.assertThat(line).endsWith(": admitted");
            } else {
              softly
                  .assertThat(line)
                  .containsPattern("the JDK's check says .*onstraint.*disabledAlgorithms");
            }
          }
        });
  }

  /** The JDK reads these properties once, so each policy needs a JVM of its own. */
  private List<String> outcomesInJvmWith(String policy) throws Exception {
    return outcomesInJvmWith(policy, "-DbouncyCastleFirst=false");
  }

  private List<String> outcomesInJvmWith(String policy, String option) throws Exception {
    Path properties = Files.writeString(folder.resolve("java.security"), policy);
    return Program.output(
            folder,
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-Djava.security.properties=" + properties,
            option,
            "-cp",
            System.getProperty("java.class.path"),
            Child.class.getName())
        .lines()
        .filter(line -> line.startsWith("> "))
        .toList();
  }

  /** Tries each weakness behind each quirk, on TLS 1.2 and 1.3 by turns. */
  private static List<String> outcomes(Consumer<SSLParameters> adjustment) throws Exception {
    Pki pki = new Pki();
    List<String> lines = new ArrayList<>();
    for (Weakness weakness : Weakness.values()) {
      for (Quirk quirk : QUIRKS) {
        String protocol = lines.size() % 2 == 0 ? "TLSv1.3" : "TLSv1.2";
        lines.add(
            "> %s %s %s: %s"
                .formatted(
                    weakness, quirk, protocol, weakness.outcome(pki, quirk, protocol, adjustment)));
      }
    }
    return lines;
  }

  /** Prints the outcomes under its JVM's policy. */
  static final class Child {
    private Child() {}

    public static void main(String[] arguments) throws Exception {
      if (Boolean.getBoolean("bouncyCastleFirst")) {
        Security.insertProviderAt(new BouncyCastleProvider(), 1);
      }
      outcomes(parameters -> {}).forEach(System.out::println);
    }
  }

  private static final class NoRsaKeyNorSha384 implements AlgorithmConstraints {
    @Override
    public boolean permits(
        Set<CryptoPrimitive> primitives, String algorithm, @Nullable AlgorithmParameters given) {
      return !algorithm.equals("SHA384withECDSA");
    }

    @Override
    public boolean permits(Set<CryptoPrimitive> primitives, Key key) {
      return !(key instanceof RSAKey);
    }

    @Override
    public boolean permits(
        Set<CryptoPrimitive> primitives,
        String algorithm,
        Key key,
        @Nullable AlgorithmParameters given) {
      return permits(primitives, algorithm, given) && permits(primitives, key);
    }
  }
}
