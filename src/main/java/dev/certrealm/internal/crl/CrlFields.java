package dev.certrealm.internal.crl;

import static dev.certrealm.internal.cert.DerValue.CONSTRUCTED_FIELD;
import static dev.certrealm.internal.cert.DerValue.GENERALIZED_TIME;
import static dev.certrealm.internal.cert.DerValue.INTEGER;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;
import static dev.certrealm.internal.cert.DerValue.UTC_TIME;

import dev.certrealm.internal.cert.DerFields;
import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.status.DerTime;
import dev.certrealm.internal.status.ExtensionList;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The signed fields of a CRL, all but its entries (RFC 5280, 5.1).
 *
 * @param namesTwoAlgorithms whether the signed algorithm differs from that beside the signature
 */
record CrlFields(
    BigInteger version,
    boolean namesTwoAlgorithms,
    DistinguishedName issuer,
    Instant thisUpdate,
    @Nullable Instant nextUpdate,
    ExtensionList extensions) {

  /** Takes a TBSCertList from which the entries are left out, and the algorithm that follows it. */
  static CrlFields of(DerValue signed, byte[] algorithm) throws IOException {
    DerFields fields = signed.fields();
    DerValue version = fields.optional(INTEGER);
    boolean namesTwo = !Arrays.equals(fields.next(SEQUENCE).encoded(), algorithm);
    DistinguishedName issuer = DistinguishedName.of(fields.next(SEQUENCE).encoded());
    Instant thisUpdate = DerTime.of(fields.nextOfAnyType());
    DerValue next = fields.optional(UTC_TIME);
    next = next != null ? next : fields.optional(GENERALIZED_TIME);
    ExtensionList extensions = ExtensionList.in(fields.optional(CONSTRUCTED_FIELD));
    fields.end();
    return new CrlFields(
        version == null ? BigInteger.ONE : version.integer().add(BigInteger.ONE),
        namesTwo,
        issuer,
        thisUpdate,
        next == null ? null : DerTime.of(next),
        extensions);
  }
}
