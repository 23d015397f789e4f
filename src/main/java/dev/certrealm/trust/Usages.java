package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.x509.KeyPurposes;
import dev.certrealm.x509.ParsedCertificate;
import java.util.List;
import java.util.stream.Collectors;
import org.bouncycastle.asn1.x509.KeyUsage;

/**
 * What the keys on a path must be allowed to do.
 *
 * @param purposes the extended key usages wanted, as OIDs
 * @param mustBeCarried whether the client must list each, so that "any" or silence is not enough
 */
record Usages(List<String> purposes, boolean mustBeCarried) {
  static final Usages DEFAULT = new Usages(List.of(KeyPurposes.CLIENT_AUTH), false);

  void require(List<ParsedCertificate> path) throws FaultException {
    ParsedCertificate client = path.get(0);
    requireKeyUsage(client, KeyUsage.digitalSignature, "digitalSignature", "");
    requirePurposes(client, mustBeCarried, "");
    for (ParsedCertificate ca : path.subList(1, path.size())) {
      requireKeyUsage(ca, KeyUsage.keyCertSign, "keyCertSign", "the CA ");
      requirePurposes(ca, false, "the CA ");
    }
  }

  private static void requireKeyUsage(
      ParsedCertificate certificate, int usage, String name, String role) throws FaultException {
    KeyUsage allowed = certificate.extensions().keyUsage();
    if (allowed != null && !allowed.hasUsages(usage)) {
      throw new FaultException(
          Reason.KEY_USAGE,
          "the key usage of %s%s lacks %s; have it issued again with that usage",
          role,
          certificate,
          name);
    }
  }

  private void requirePurposes(ParsedCertificate certificate, boolean literally, String role)
      throws FaultException {
    List<String> held = certificate.extensions().extendedKeyUsage();
    if (!literally && (held == null || held.contains(KeyPurposes.ANY))) {
      return;
    }
    for (String purpose : purposes) {
      if (held == null || !held.contains(purpose)) {
        throw new FaultException(
            Reason.KEY_USAGE,
            "the extended key usage of %s%s is %s, which lacks %s; have it issued again with that"
                + " usage, or change extended_key_usage",
            role,
            certificate,
            held == null ? "absent" : SafeText.quote(namesOf(held)),
            namesOf(List.of(purpose)));
      }
    }
  }

  private static String namesOf(List<String> oids) {
    return oids.stream().map(KeyPurposes::nameOf).collect(Collectors.joining(", "));
  }
}
