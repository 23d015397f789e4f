package dev.certrealm.internal.checks;

import dev.certrealm.Der;
import dev.certrealm.oracles.Comparison;
import dev.certrealm.oracles.Difference;
import dev.certrealm.oracles.Layers;
import dev.certrealm.oracles.Oracle;
import dev.certrealm.oracles.Question.Policies;
import dev.certrealm.testing.CertificateBuilder;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;

/** Generated names and name constraints, against the JDK and Bouncy Castle. */
class NamePathsTest {
  private static final List<Kind> KINDS =
      List.of(
          new Kind(
              GeneralName.dNSName,
              List.of("example.com", ".example.com", "host.example.com"),
              List.of(
                  "example.com",
                  "host.example.com",
                  "a.HOST.example.com",
                  "badexample.com",
                  "*.example.com",
                  "example.org")),
          new Kind(
              GeneralName.rfc822Name,
              List.of("example.com", ".example.com", "alice@example.com", "EXAMPLE.org"),
              List.of(
                  "alice@example.com",
                  "Alice@example.com",
                  "bob@EXAMPLE.com",
                  "alice@host.example.com",
                  "alice@badexample.com",
                  "alice@example.org")),
          new Kind(
              GeneralName.uniformResourceIdentifier,
              List.of("example.com", ".example.com", "host.example.com", "EXAMPLE.org"),
              List.of(
                  "spiffe://example.com/alice",
                  "https://HOST.example.com:8443/",
                  "https://example.com@example.org/",
                  "https://a.host.example.com/example.org",
                  "urn:example:alice")),
          new Kind(
              GeneralName.iPAddress,
              List.of("192.0.2.0/24", "192.0.2.128/25", "0.0.0.0/0", "2001:db8::/32"),
              List.of("192.0.2.127", "192.0.2.128", "198.51.100.1", "2001:db8::1", "2001:db9::1")),
          // In the order of the DER, the most specific last.
          new Kind(
              GeneralName.directoryName,
              List.of("O=Example", "O=Example,OU=Staff", "O=EXAMPLE,OU=Guests", "O=Other"),
              List.of(
                  "O=Example",
                  "O=example,OU=staff,CN=bob",
                  "O=Example,OU=Guests",
                  "C=US,O=Example",
                  "O=Other,OU=Staff")));

  private static final List<String> SUBJECTS =
      List.of(
          "CN=alice, O=Example",
          "CN=alice, OU=Staff, O=Example",
          "CN=alice, O=Other",
          "CN=host.example.com, OU=Staff, O=Example",
          "EMAILADDRESS=alice@example.com, CN=alice, O=Example");

  /** One form of name: subtrees that overlap, and names on both sides of their edges. */
  private record Kind(int tag, List<String> subtrees, List<String> names) {
    GeneralName[] some(List<String> values, int count, Random random) {
      return Stream.generate(() -> new GeneralName(tag, oneOf(values, random)))
          .limit(count)
          .toArray(GeneralName[]::new);
    }
  }

  @Property(tries = 80, seed = "5282")
  void weAdmitWhomTheOraclesDo(@ForAll Random random) {
    // One kind at a time, or few names would meet a constraint of their own kind.
    Kind kind = oneOf(KINDS, random);
    String name = "CN=Root, O=Example";
    Layers layers =
        new Layers(
            name,
            root -> {
              if (random.nextInt(4) == 0) {
                constrain(root.policies(Policies.ANY), kind, random);
              }
            });
    for (int level = 1 + random.nextInt(2); level > 0; level--) {
      // Some keep their issuer's name, and so their own names are not constrained.
      name = random.nextInt(4) == 0 ? name : "CN=CA " + level + ", OU=Staff, O=Example";
      layers.addCa(
          name,
          2,
          ca -> {
            constrain(ca, kind, random);
            addNames(ca, kind, random.nextInt(4) == 0 ? 1 : 0, random);
          });
    }
    layers.addClients(
        6,
        client -> {
          client.subject(new X500Principal(oneOf(SUBJECTS, random)));
          addNames(client, kind, oneOf(List.of(0, 1, 1, 1, 2), random), random);
        });

    layers.requireAgreement(Policies.UNRESTRICTED);

    Comparison.requireSeen(
        Oracle.JDK,
        Difference.ANCHOR_IS_HELD_TO_ITS_CERTIFICATE,
        Difference.WILDCARD_COVERS_AN_EXCLUDED_HOST,
        Difference.CASE_OF_A_PERMITTED_MAILBOX,
        Difference.JDK_MERGES_NAME_CONSTRAINTS_WRONGLY,
        Difference.JDK_TAKES_A_COMMON_NAME_FOR_A_HOST,
        Difference.JDK_SKIPS_THE_EMAIL_IN_THE_SUBJECT,
        Difference.JDK_PUTS_IPV6_IN_AN_IPV4_NETWORK);
    Comparison.requireSeen(
        Oracle.BOUNCY_CASTLE,
        Difference.ANCHOR_IS_HELD_TO_ITS_CERTIFICATE,
        Difference.WILDCARD_COVERS_AN_EXCLUDED_HOST,
        Difference.CASE_OF_A_PERMITTED_MAILBOX,
        Difference.BOUNCY_CASTLE_PASSES_A_URI_WITH_NO_HOST,
        Difference.BOUNCY_CASTLE_LOSES_A_DOTTED_DOMAIN);
  }

  private static void constrain(CertificateBuilder<?> ca, Kind kind, Random random) {
    int permitted = random.nextInt(3);
    int excluded = permitted == 0 || random.nextInt(3) == 0 ? 1 : 0;
    NameConstraints constraints =
        new NameConstraints(subtrees(kind, permitted, random), subtrees(kind, excluded, random));
    ca.extension(Der.NAME_CONSTRAINTS, true, Der.of(constraints));
  }

  private static GeneralSubtree[] subtrees(Kind kind, int count, Random random) {
    return count == 0 ? null : Der.subtrees(kind.some(kind.subtrees(), count, random));
  }

  private static void addNames(
      CertificateBuilder<?> certificate, Kind kind, int count, Random random) {
    if (count > 0) {
      GeneralNames names = new GeneralNames(kind.some(kind.names(), count, random));
      certificate.extension(Der.ALTERNATIVE_NAMES, false, Der.of(names));
    }
  }

  private static <T> T oneOf(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
