package dev.certrealm.robustness;

import dev.certrealm.Der;
import dev.certrealm.testing.CertificateBuilder;
import java.math.BigInteger;
import java.util.function.Consumer;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.PolicyConstraints;

/** A way in which a generated certificate departs from a plain one. Some do harm only together. */
enum Trait {
  EXPIRED(CertificateBuilder::expired),
  NOT_YET_VALID(CertificateBuilder::notYetValid),
  NOT_A_CA(it -> it.extension(Der.BASIC_CONSTRAINTS, true, Der.of(new BasicConstraints(false)))),
  NO_BASIC_CONSTRAINTS(it -> it.withoutExtension(Der.BASIC_CONSTRAINTS)),
  PATH_LENGTH_0(it -> it.pathLength(0)),
  PATH_LENGTH_1(it -> it.pathLength(1)),
  SIGNS_ONLY_CRLS(it -> it.keyUsage("cRLSign")),
  NO_KEY_USAGE(it -> it.keyUsage()),
  FOR_SERVERS(it -> it.extendedKeyUsage("serverAuth")),
  NO_KEY_IDS(it -> it.withoutExtension(Der.SUBJECT_KEY_ID).withoutExtension(Der.AUTHORITY_KEY_ID)),
  UNKNOWN_CRITICAL(it -> it.extension(Der.PRIVATE_OID, true, Der.nothing())),
  PERMITS_OWN_NAMES(it -> it.extension(Der.NAME_CONSTRAINTS, true, Der.permitting(ownNames()))),
  PERMITS_ORGANISATION(
      it ->
          it.extension(
              Der.NAME_CONSTRAINTS,
              true,
              Der.permitting(new GeneralName(new X500Name("O=Example"))))),
  EXCLUDES_DOMAIN(
      it -> it.extension(Der.NAME_CONSTRAINTS, true, Der.excluding(Der.dns("example.com")))),
  EXCLUDES_OTHER_NAMES(it -> it.extension(Der.NAME_CONSTRAINTS, true, Der.excluding(otherNames()))),
  WITH_OTHER_HOST(it -> it.dnsName("host.example.org")),
  WITH_OTHER_MAILBOX(it -> it.email("someone@example.org")),
  WITH_OTHER_URI(it -> it.uri("spiffe://example.org/someone")),
  WITH_OTHER_ADDRESS(it -> it.ipAddress("198.51.100.1")),
  NO_POLICY(it -> it.policies()),
  OTHER_POLICY(it -> it.policies(Graph.OTHER_POLICY)),
  ANY_POLICY(it -> it.policies("2.5.29.32.0")),
  MAPS_POLICY(it -> it.extension(Extension.policyMappings.getId(), true, mapping())),
  REQUIRES_POLICY(
      it ->
          it.extension(
              Extension.policyConstraints.getId(),
              true,
              Der.of(new PolicyConstraints(BigInteger.ZERO, null)))),
  INHIBITS_MAPPING(
      it ->
          it.extension(
              Extension.policyConstraints.getId(),
              true,
              Der.of(new PolicyConstraints(null, BigInteger.ZERO)))),
  INHIBITS_ANY_POLICY(
      it -> it.extension(Extension.inhibitAnyPolicy.getId(), true, Der.of(new ASN1Integer(0L))));

  @SuppressWarnings("ImmutableEnumChecker") // None of the lambdas has state.
  private final Consumer<CertificateBuilder<?>> change;

  Trait(Consumer<CertificateBuilder<?>> change) {
    this.change = change;
  }

  void applyTo(CertificateBuilder<?> builder) {
    change.accept(builder);
  }

  private static GeneralName[] ownNames() {
    return names("example.com", "192.0.2.0/24");
  }

  private static GeneralName[] otherNames() {
    return names("example.org", "198.51.100.0/24");
  }

  private static GeneralName[] names(String domain, String network) {
    return new GeneralName[] {
      Der.dns(domain),
      new GeneralName(GeneralName.rfc822Name, domain),
      new GeneralName(GeneralName.uniformResourceIdentifier, domain),
      new GeneralName(GeneralName.iPAddress, network)
    };
  }

  private static byte[] mapping() {
    ASN1Encodable[] pair = {
      new ASN1ObjectIdentifier(Graph.POLICY), new ASN1ObjectIdentifier(Graph.OTHER_POLICY)
    };
    return Der.of(new DERSequence(new DERSequence(pair)));
  }
}
