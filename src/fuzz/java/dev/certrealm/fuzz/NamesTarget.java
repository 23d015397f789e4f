package dev.certrealm.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.internal.input.Json;
import dev.certrealm.roles.RoleRule;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.DERBMPString;
import org.bouncycastle.asn1.DERIA5String;
import org.bouncycastle.asn1.DERT61String;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x500.AttributeTypeAndValue;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.style.BCStyle;

/**
 * Distinguished names: as a client's subject, and as the text and patterns that are held to one.
 */
final class NamesTarget {
  private static final String[] WRITTEN = {
    "CN=alice, OU=Engineering, O=Example",
    "cn=\"Doe, John\"+uid=jd; OID.2.5.4.11=a\\2Cb\\+c, E=jd@example.com",
    "2.5.4.3=#0c05616c696365,DC=example"
  };

  private final Pki pki;
  private final List<PkiAuthenticator> authenticators = new ArrayList<>();

  NamesTarget(Pki pki) throws IOException {
    this.pki = pki;
    Path dns = pki.write("dns.yml", dnFile(WRITTEN[0]));
    for (PkiRealm.Builder realm :
        List.of(
            pki.issuer.realm("cn"),
            pki.issuer.realm("uid").usernameRdnName("UID"),
            pki.issuer.realm("pattern").usernamePattern("CN=(.*?)(?:,|$)"))) {
      realm
          .roleMappingFile(dns)
          .roleRule(
              "patterns",
              RoleRule.field(
                  "dn", "*,O=Example", "CN=\"Doe, J*", "*, OU=Admins, *", "/cn=[a-z]+,.*/"),
              "staff");
      authenticators.add(pki.authenticator(realm).build());
    }
  }

  List<Entry> entries() throws IOException {
    RDN[] everyType = {
      new RDN(BCStyle.DC, new DERIA5String("example")),
      new RDN(BCStyle.O, new DERT61String("Example")),
      new RDN(BCStyle.SERIALNUMBER, new ASN1Integer(7)),
      new RDN(
          new AttributeTypeAndValue[] {
            new AttributeTypeAndValue(BCStyle.CN, new DERBMPString("Doe, Jöhn")),
            new AttributeTypeAndValue(BCStyle.UID, new DERUTF8String("jd"))
          })
    };
    return List.of(
        Entry.of(
            this::logIn,
            new X500Name(everyType).getEncoded(),
            pki.alice.certificate().getSubjectX500Principal().getEncoded()),
        Entry.ofText(this::logInWithValue, "alice", "Doe, John", "a+b=\"c\" #é"),
        Entry.ofText(this::mapByFile, WRITTEN),
        Entry.ofText(this::mapByRule, WRITTEN),
        Entry.ofText(
            this::mapByRule, "*,O=Example", "CN=\"Doe, J*", "cn=a?ice\\*,*", "/CN=[a-z]{1,9},.*/"),
        Entry.ofText(this::nameByPattern, "CN=(.*?)(?:,|$)", "OU=(\\w+), O=[^,]+"));
  }

  private boolean logIn(byte[] subject) {
    TestCertificate client;
    try {
      client =
          pki.root
              .client("")
              .subject(new X500Principal(subject))
              .keyPair(pki.alice.keyPair())
              .serialNumber(BigInteger.TEN)
              .issue();
    } catch (IllegalArgumentException | IllegalStateException e) {
      return false; // No certificate can be made with it, so the library is not reached.
    }
    boolean isNamed = false;
    for (PkiAuthenticator authenticator : authenticators) {
      isNamed |= Outcomes.isAccepted(authenticator.authenticate(client.chain()));
    }
    return isNamed;
  }

  /** Unlike a mutant of the DER, this keeps the lengths right. */
  private boolean logInWithValue(byte[] text) throws IOException {
    DERUTF8String value = new DERUTF8String(new String(text, UTF_8));
    return logIn(
        new X500Name(new RDN[] {new RDN(BCStyle.OU, value), new RDN(BCStyle.CN, value)})
            .getEncoded());
  }

  private boolean mapByFile(byte[] text) throws Exception {
    Path file = pki.write("fuzzed.yml", dnFile(new String(text, UTF_8)));
    return Outcomes.loads(() -> pki.admitsAlice(pki.root.realm("file").roleMappingFile(file)));
  }

  private boolean mapByRule(byte[] text) throws Exception {
    RoleRule rule = RoleRule.field("dn", new String(text, UTF_8));
    return Outcomes.loads(
        () -> pki.admitsAlice(pki.root.realm("rule").roleRule("fuzzed", rule, "staff")));
  }

  private boolean nameByPattern(byte[] text) throws Exception {
    return Outcomes.loads(
        () -> pki.admitsAlice(pki.root.realm("pattern").usernamePattern(new String(text, UTF_8))));
  }

  private static byte[] dnFile(String dn) {
    return Json.write(Map.of("admin", List.of(dn))).getBytes(UTF_8);
  }
}
