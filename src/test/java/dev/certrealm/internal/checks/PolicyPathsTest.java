package dev.certrealm.internal.checks;

import static dev.certrealm.Der.PRIVATE_OID;
import static dev.certrealm.oracles.Question.Policies.ANY;

import dev.certrealm.Der;
import dev.certrealm.oracles.Comparison;
import dev.certrealm.oracles.Difference;
import dev.certrealm.oracles.Layers;
import dev.certrealm.oracles.Oracle;
import dev.certrealm.oracles.Question.Policies;
import dev.certrealm.testing.CertificateBuilder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bouncycastle.asn1.ASN1EncodableVector;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.PolicyConstraints;

/** Generated policies, mappings and constraints, against the JDK and Bouncy Castle. */
class PolicyPathsTest {
  private static final List<String> POLICIES =
      List.of(PRIVATE_OID + ".1", PRIVATE_OID + ".2", PRIVATE_OID + ".3", ANY);

  @Property(tries = 60, seed = "5280")
  void weAdmitWhomTheOraclesDo(@ForAll Random random) {
    String name = "CN=Root";
    Layers layers =
        new Layers(
            name,
            root -> {
              if (random.nextInt(3) == 0) {
                addRules(root.policies(some(random, 1)), random);
              }
            });
    for (int level = random.nextInt(4); level > 0; level--) {
      // Some keep their issuer's name, and so count for less.
      name = random.nextInt(4) == 0 ? name : "CN=CA " + level;
      layers.addCa(name, 2, ca -> addRules(ca.policies(some(random, 0)), random));
    }
    layers.addClients(3, client -> addLimits(client.policies(some(random, 0)), random));

    layers.requireAgreement(inputs(random));
    layers.requireAgreement(inputs(random));

    Comparison.requireSeen(
        Oracle.JDK,
        Difference.ANCHOR_IS_HELD_TO_ITS_CERTIFICATE,
        Difference.JDK_ERRS_ON_A_MAPPING_BESIDE_ANY_POLICY,
        Difference.JDK_OVERLOOKS_A_MAPPING_OF_ANY_POLICY);
    Comparison.requireSeen(
        Oracle.BOUNCY_CASTLE,
        Difference.ANCHOR_IS_HELD_TO_ITS_CERTIFICATE,
        Difference.BOUNCY_CASTLE_WANTS_ONE_POLICY_THROUGHOUT,
        Difference.BOUNCY_CASTLE_FOLLOWS_ONE_OF_TWO_MAPPINGS);
  }

  private static String[] some(Random random, int least) {
    List<String> held = new ArrayList<>(POLICIES);
    Collections.shuffle(held, random);
    return held.stream()
        .limit(random.nextInt(10) == 0 ? least : 1 + random.nextInt(3))
        .toArray(String[]::new);
  }

  private static void addRules(CertificateBuilder<?> ca, Random random) {
    if (random.nextBoolean()) {
      ca.extension(Extension.policyMappings.getId(), true, mappings(random));
    }
    addLimits(ca, random);
  }

  private static void addLimits(CertificateBuilder<?> certificate, Random random) {
    if (random.nextInt(3) == 0) {
      PolicyConstraints constraints = new PolicyConstraints(skips(random), skips(random));
      certificate.extension(Extension.policyConstraints.getId(), true, Der.of(constraints));
    }
    if (random.nextInt(4) == 0) {
      certificate.extension(
          Extension.inhibitAnyPolicy.getId(), true, Der.of(new ASN1Integer(skips(random))));
    }
  }

  private static BigInteger skips(Random random) {
    return BigInteger.valueOf(random.nextInt(4));
  }

  private static byte[] mappings(Random random) {
    // Now and then to or from anyPolicy, which is the last, and is forbidden here.
    int choices = POLICIES.size() - (random.nextInt(6) == 0 ? 0 : 1);
    ASN1EncodableVector pairs = new ASN1EncodableVector();
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      pairs.add(
          new DERSequence(
              random
                  .ints(2, 0, choices)
                  .mapToObj(each -> new ASN1ObjectIdentifier(POLICIES.get(each)))
                  .toArray(ASN1ObjectIdentifier[]::new)));
    }
    return Der.of(new DERSequence(pairs));
  }

  private static Policies inputs(Random random) {
    return new Policies(
        random.nextBoolean() ? ANY : POLICIES.get(0),
        random.nextInt(3) > 0,
        random.nextInt(4) == 0,
        random.nextInt(4) == 0);
  }
}
