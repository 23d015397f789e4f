package dev.certrealm.benchmark;

import static dev.certrealm.roles.RoleRule.all;
import static dev.certrealm.roles.RoleRule.field;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.roles.RoleRule;
import dev.certrealm.testing.KeyType;
import java.security.cert.CertificateException;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** A new RSA client, whose cheap signature hides least, in a realm with much or little in it. */
public class ScaleBenchmark extends Contest {
  private Population population;
  private PkiAuthenticator small;
  private PkiAuthenticator manyAnchors;
  private PkiAuthenticator manyDns;
  private PkiAuthenticator fewRules;
  private PkiAuthenticator manyRules;

  @Setup
  public void issue() throws CertificateException {
    population = new Population(KeyType.RSA_2048);
    small = authenticator(1, 1);
    manyAnchors = authenticator(10_000, 1);
    manyDns = authenticator(1, 100_000);
    fewRules = withRules(10);
    manyRules = withRules(10_000);
  }

  private PkiAuthenticator authenticator(int anchors, int dns) {
    return population.root.authenticator(
        population
            .forgetfulRealm()
            .certificateAuthorities(Population.otherCas(anchors - 1))
            .roleMapping(Population.roleMapping(dns)));
  }

  /** One rule in three is on a user's name, one on a whole DN, and one on a subtree. */
  private PkiAuthenticator withRules(int count) {
    PkiRealm.Builder realm = population.forgetfulRealm();
    realm.roleRule("everyone's", field("dn", "*,ou=Engineering,o=Example"), "engineer");
    for (int i = 1; i < count; i++) {
      RoleRule rule =
          switch (i % 3) {
            case 0 -> field("username", "user" + i);
            case 1 -> field("dn", Population.subject(i));
            default -> field("dn", "*,ou=Team " + i + ",o=Example");
          };
      realm.roleRule("rule " + i, all(field("realm.name", "staff"), rule), "role" + i);
    }
    return population.root.authenticator(realm);
  }

  @Override
  List<Contender> contenders() {
    return List.of(
        new Contender("one of each", () -> population.logInNext(small)),
        new Contender("10,000 anchors", () -> population.logInNext(manyAnchors)),
        new Contender("100,000 DNs", () -> population.logInNext(manyDns)),
        new Contender("10 rules", () -> population.logInNext(fewRules)),
        new Contender("10,000 rules", () -> population.logInNext(manyRules)));
  }

  @Benchmark
  public Object inTurn() throws Exception {
    return callContender();
  }
}
