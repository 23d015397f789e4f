package dev.certrealm.internal.cert;

import static dev.certrealm.internal.cert.DerValue.OID;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;

import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The extensions in which a certificate says where its status is published, or that it is not. */
public final class RevocationExtensions {
  public static final String CRL_POINTS = "2.5.29.31";
  public static final String FRESHEST_CRL = "2.5.29.46";
  public static final String AUTHORITY_INFO_ACCESS = "1.3.6.1.5.5.7.1.1";

  private static final String OCSP = "1.3.6.1.5.5.7.48.1";
  private static final byte[] NULL_IN_OCTET_STRING = {4, 2, 5, 0};

  private RevocationExtensions() {}

  /** Tells whether it has noRevAvail, and nothing that contradicts it (RFC 9608, 3). */
  public static boolean needsNoStatus(ParsedCertificate parsed) {
    X509Certificate certificate = parsed.certificate();
    byte[] value = certificate.getExtensionValue(Extensions.Type.NO_REV_AVAIL.oid());
    return Arrays.equals(value, NULL_IN_OCTET_STRING)
        && !parsed.extensions().isCa()
        && certificate.getExtensionValue(CRL_POINTS) == null
        && certificate.getExtensionValue(FRESHEST_CRL) == null
        && !mayNameResponder(certificate);
  }

  private static boolean mayNameResponder(X509Certificate certificate) {
    byte[] octets = certificate.getExtensionValue(AUTHORITY_INFO_ACCESS);
    try {
      return octets != null && !respondersIn(DerValue.of(octets).wrapped()).isEmpty();
    } catch (IOException e) {
      return true;
    }
  }

  /** Returns the general names of the OCSP responders in an authority information access. */
  public static List<DerValue> respondersIn(DerValue descriptions) throws IOException {
    List<DerValue> locations = new ArrayList<>();
    for (DerValue description : descriptions.children(SEQUENCE)) {
      DerFields fields = description.fields();
      boolean isOcsp = fields.next(OID).oid().equals(OCSP);
      DerValue location = fields.nextOfAnyType();
      fields.end();
      if (isOcsp) {
        locations.add(location);
      }
    }
    return locations;
  }
}
