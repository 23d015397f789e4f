package dev.certrealm.trust;

import static dev.certrealm.Der.PRIVATE_OID;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.Der;
import dev.certrealm.PkiRealm;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathValidator;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXParameters;
import java.security.cert.PKIXReason;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import org.bouncycastle.asn1.ASN1EncodableVector;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.PolicyConstraints;

/** Generated policies, mappings and constraints, against the JDK's validator. */
class PolicyPathsTest {
  private static final String ANY = "2.5.29.32.0";
  private static final List<String> POLICIES =
      List.of(PRIVATE_OID + ".1", PRIVATE_OID + ".2", PRIVATE_OID + ".3");

  private final TestCa root = TestCa.create(TestClock.create());

  @Property(tries = 400, seed = "5280")
  void weAdmitWhomTheJdkDoes(@ForAll Random random) throws GeneralSecurityException {
    TestCa ca = root;
    String name = "CN=CA";
    for (int level = random.nextInt(4); level > 0; level--) {
      // Some keep their issuer's name, and so count for less.
      name = random.nextInt(4) == 0 ? name : "CN=CA " + level;
      ca = withRules(ca.intermediate(name), random).issue();
    }
    List<X509Certificate> chain = ca.client("CN=alice").policies(some(random)).issue().chain();
    PKIXParameters inputs = inputs(random);

    boolean isValid = isValidToTheJdk(chain, inputs);
    Statistics.collect(isValid);
    Statistics.coverage(
        seen -> {
          seen.check(true).percentage(share -> share > 20);
          seen.check(false).percentage(share -> share > 20);
        });
    assertThat(root.authenticator(realm(inputs)).authenticate(chain))
        .matches(result -> (result instanceof Authenticated) == isValid, "admitted: " + isValid);
  }

  private static String[] some(Random random) {
    List<String> held = new ArrayList<>(POLICIES);
    held.add(ANY);
    Collections.shuffle(held, random);
    return held.stream().limit(random.nextInt(4)).toArray(String[]::new);
  }

  private static CertificateBuilder<TestCa> withRules(
      CertificateBuilder<TestCa> ca, Random random) {
    String[] held = some(random);
    ca.policies(held);
    // The JDK errs on a mapping beside anyPolicy (PKITS 4.10.13).
    if (Stream.of(held).noneMatch(ANY::equals) && random.nextBoolean()) {
      ca.extension(Extension.policyMappings.getId(), true, mappings(random));
    }
    if (random.nextInt(4) == 0) {
      PolicyConstraints constraints = new PolicyConstraints(skips(random), skips(random));
      ca.extension(Extension.policyConstraints.getId(), true, Der.of(constraints));
    }
    if (random.nextInt(4) == 0) {
      ca.extension(
          Extension.inhibitAnyPolicy.getId(), true, Der.of(new ASN1Integer(skips(random))));
    }
    return ca;
  }

  private static BigInteger skips(Random random) {
    return BigInteger.valueOf(random.nextInt(4));
  }

  private static byte[] mappings(Random random) {
    ASN1EncodableVector pairs = new ASN1EncodableVector();
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      pairs.add(
          new DERSequence(
              random
                  .ints(2, 0, POLICIES.size())
                  .mapToObj(each -> new ASN1ObjectIdentifier(POLICIES.get(each)))
                  .toArray(ASN1ObjectIdentifier[]::new)));
    }
    return Der.of(new DERSequence(pairs));
  }

  private PKIXParameters inputs(Random random) throws GeneralSecurityException {
    PKIXParameters inputs = new PKIXParameters(Set.of(new TrustAnchor(root.certificate(), null)));
    inputs.setDate(Date.from(root.clock().instant()));
    inputs.setRevocationEnabled(false);
    inputs.setExplicitPolicyRequired(random.nextInt(4) > 0);
    inputs.setInitialPolicies(Set.of(random.nextBoolean() ? ANY : POLICIES.get(0)));
    inputs.setPolicyMappingInhibited(random.nextInt(4) == 0);
    inputs.setAnyPolicyInhibited(random.nextInt(4) == 0);
    return inputs;
  }

  private PkiRealm.Builder realm(PKIXParameters inputs) {
    return root.realm("generated")
        .acceptedPolicies(inputs.getInitialPolicies().toArray(String[]::new))
        .requireExplicitPolicy(inputs.isExplicitPolicyRequired())
        .inhibitPolicyMapping(inputs.isPolicyMappingInhibited())
        .inhibitAnyPolicy(inputs.isAnyPolicyInhibited());
  }

  private static boolean isValidToTheJdk(List<X509Certificate> chain, PKIXParameters inputs)
      throws GeneralSecurityException {
    try {
      CertPathValidator.getInstance("PKIX", "SUN")
          .validate(CertificateFactory.getInstance("X.509").generateCertPath(chain), inputs);
      return true;
    } catch (CertPathValidatorException e) {
      assertThat(e.getReason()).isEqualTo(PKIXReason.INVALID_POLICY);
      return false;
    }
  }
}
