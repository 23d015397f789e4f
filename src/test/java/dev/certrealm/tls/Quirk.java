package dev.certrealm.tls;

import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.math.BigInteger;
import java.security.KeyPairGenerator;
import java.security.Provider;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.misc.NetscapeCertType;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.CertificatePolicies;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.bouncycastle.asn1.x509.OtherName;
import org.bouncycastle.asn1.x509.PolicyInformation;
import org.bouncycastle.asn1.x509.PolicyQualifierInfo;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

/** What real CAs write, our rules admit, and the JDK's trust manager refuses. */
enum Quirk {
  CRITICAL_POLICY_WITH_CPS_ON_CLIENT,
  CRITICAL_POLICY_WITH_CPS_ON_CA,
  PERSON_UNDER_DNS_CONSTRAINT,
  UPN_UNDER_UPN_CONSTRAINT,
  ACCEPTED_EXTENSION_ON_CLIENT,
  ACCEPTED_EXTENSION_ON_CA,
  SERVER_AUTH_ONLY,
  NETSCAPE_TYPE_FOR_MAIL,
  CA_ON_A_BRAINPOOL_CURVE,
  SERIAL_OF_AN_EARLIER_ROOT,
  ISSUER_NAME_WITH_A_SOFT_HYPHEN;

  static final String QC_STATEMENTS = "1.3.6.1.5.5.7.1.3";
  static final byte[] NO_STATEMENTS = {0x30, 0};

  private static final Provider BOUNCY_CASTLE = new BouncyCastleProvider();
  private static final String POLICY = "2.999.1";
  private static final String POLICIES = "2.5.29.32";
  private static final String NAME_CONSTRAINTS = "2.5.29.30";

  /** A client, and the chain that it sends. */
  record Client(TestCertificate own, List<X509Certificate> chain) {}

  /** Sets the two keys that some of these need. */
  static TlsConfig.Builder allowAll(TlsConfig.Builder tls) {
    return tls.extendedKeyUsageAnyOf("clientAuth", "serverAuth")
        .acceptedCriticalExtensions(QC_STATEMENTS);
  }

  /** Issues a CA below the root, and a person below that. Each is also given to {@code shape}. */
  Client issue(TestCa root, Shape shape) throws Exception {
    CertificateBuilder<TestCa> builder = root.intermediate("CN=Issuing CA");
    markCa(builder, root);
    shape.apply(builder, true);
    TestCa sent = builder.issue();
    TestCa signer =
        this == ISSUER_NAME_WITH_A_SOFT_HYPHEN
            ? root.intermediate("CN=x")
                .subject(new X500Principal("CN=Issu" + (char) 0xad + "ing CA"))
                .keyPair(sent.keyPair())
                .issue()
            : sent;
    CertificateBuilder<TestCertificate> person = signer.client("CN=alice.smith");
    shape.apply(person, false);
    markClient(person);
    TestCertificate own = person.issue();
    return new Client(own, List.of(own.certificate(), sent.certificate()));
  }

  private void markCa(CertificateBuilder<TestCa> ca, TestCa root) throws Exception {
    switch (this) {
      case CRITICAL_POLICY_WITH_CPS_ON_CLIENT -> ca.policies(POLICY);
      case CRITICAL_POLICY_WITH_CPS_ON_CA -> ca.extension(POLICIES, true, policyWithCps());
      case PERSON_UNDER_DNS_CONSTRAINT ->
          ca.extension(
              NAME_CONSTRAINTS, true, only(new GeneralName(GeneralName.dNSName, "example.test")));
      case UPN_UNDER_UPN_CONSTRAINT -> ca.extension(NAME_CONSTRAINTS, true, onlyUpns());
      case SERIAL_OF_AN_EARLIER_ROOT -> {
        X500Name name =
            X500Name.getInstance(root.certificate().getSubjectX500Principal().getEncoded());
        ca.extension(
            "2.5.29.35",
            false,
            new AuthorityKeyIdentifier(new GeneralNames(new GeneralName(name)), BigInteger.TEN)
                .getEncoded());
      }
      case CA_ON_A_BRAINPOOL_CURVE -> {
        KeyPairGenerator keys = KeyPairGenerator.getInstance("EC", BOUNCY_CASTLE);
        keys.initialize(new ECGenParameterSpec("brainpoolP256r1"));
        ca.keyPair(keys.generateKeyPair());
      }
      case ACCEPTED_EXTENSION_ON_CA -> ca.extension(QC_STATEMENTS, true, NO_STATEMENTS);
      default -> {}
    }
  }

  private void markClient(CertificateBuilder<TestCertificate> client) throws IOException {
    switch (this) {
      case CRITICAL_POLICY_WITH_CPS_ON_CLIENT -> client.extension(POLICIES, true, policyWithCps());
      case UPN_UNDER_UPN_CONSTRAINT -> client.upn("alice@example.test");
      case ACCEPTED_EXTENSION_ON_CLIENT -> client.extension(QC_STATEMENTS, true, NO_STATEMENTS);
      case SERVER_AUTH_ONLY -> client.extendedKeyUsage("serverAuth");
      case NETSCAPE_TYPE_FOR_MAIL ->
          client.extension(
              "2.16.840.1.113730.1.1",
              false,
              new NetscapeCertType(NetscapeCertType.smime).getEncoded());
      default -> {}
    }
  }

  static byte[] policyWithCps() throws IOException {
    return new CertificatePolicies(
            new PolicyInformation(
                new ASN1ObjectIdentifier(POLICY),
                new DERSequence(new PolicyQualifierInfo("https://example.test/cps"))))
        .getEncoded();
  }

  static byte[] onlyUpns() throws IOException {
    ASN1ObjectIdentifier upn = new ASN1ObjectIdentifier("1.3.6.1.4.1.311.20.2.3");
    return only(
        new GeneralName(
            GeneralName.otherName, new OtherName(upn, new DERUTF8String("@example.test"))));
  }

  private static byte[] only(GeneralName name) throws IOException {
    return new NameConstraints(new GeneralSubtree[] {new GeneralSubtree(name)}, null).getEncoded();
  }

  /** Chooses keys and signatures. */
  interface Shape {
    Shape PLAIN = (certificate, isCa) -> {};

    void apply(CertificateBuilder<?> certificate, boolean isCa);
  }
}
