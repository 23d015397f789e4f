package dev.certrealm.internal.ocsp;

import static dev.certrealm.internal.cert.DerValue.BIT_STRING;
import static dev.certrealm.internal.cert.DerValue.CONSTRUCTED_FIELD;
import static dev.certrealm.internal.cert.DerValue.GENERALIZED_TIME;
import static dev.certrealm.internal.cert.DerValue.PRIMITIVE_FIELD;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;

import dev.certrealm.internal.cert.DerFields;
import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.cert.SignatureAlgorithm;
import dev.certrealm.internal.cert.SignedData;
import dev.certrealm.internal.status.DerTime;
import dev.certrealm.internal.status.ExtensionList;
import dev.certrealm.internal.status.Status;
import java.io.IOException;
import java.security.cert.CRLReason;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A basic OCSP response that decodes (RFC 6960, 4.2.1). Nothing in it counts until its signature is
 * checked.
 */
record OcspResponse(
    SignedData signed,
    DerValue producedAt,
    List<Single> statements,
    ExtensionList extensions,
    List<DerValue> certificates) {

  /** What a responder can say of a certificate; of several statements, the last kind wins. */
  enum Kind {
    GOOD,
    UNKNOWN,
    REVOKED
  }

  /** A statement on one certificate. It has a {@code revocation} only if its kind is revoked. */
  record Single(
      CertId id,
      Kind kind,
      @Nullable Revocation revocation,
      Instant thisUpdate,
      @Nullable Instant nextUpdate,
      ExtensionList extensions) {}

  /** When and why a certificate was revoked. */
  record Revocation(Instant date, CRLReason reason) {}

  /** Decodes a whole OCSPResponse that holds an answer. */
  static OcspResponse of(byte[] der) throws IOException {
    OcspEnvelope parts = OcspEnvelope.answerIn(der);
    DerValue data = parts.next(SEQUENCE);
    SignedData signed =
        new SignedData(
            data::writeTo,
            SignatureAlgorithm.of(parts.next(SEQUENCE).encoded()),
            parts.next(BIT_STRING).signature());
    DerValue certificates = parts.isAt(CONSTRUCTED_FIELD) ? parts.next(CONSTRUCTED_FIELD) : null;

    DerFields fields = data.fields();
    // Nothing reads the version, or the responder's name or key hash.
    fields.optional(CONSTRUCTED_FIELD);
    if (fields.optional(CONSTRUCTED_FIELD + 1) == null) {
      fields.next(CONSTRUCTED_FIELD + 2);
    }
    DerValue producedAt = fields.next(GENERALIZED_TIME);
    List<Single> statements = new ArrayList<>();
    for (DerValue each : fields.next(SEQUENCE).children(SEQUENCE)) {
      statements.add(single(each.fields()));
    }
    ExtensionList extensions = ExtensionList.in(fields.optional(CONSTRUCTED_FIELD + 1));
    fields.end();
    return new OcspResponse(
        signed,
        producedAt,
        statements,
        extensions,
        certificates == null ? List.of() : certificates.wrapped().children(SEQUENCE));
  }

  private static Single single(DerFields fields) throws IOException {
    CertId id = CertId.of(fields.next(SEQUENCE).fields());
    DerValue status = fields.nextOfAnyType();
    Kind kind = kindOf(status);
    Instant thisUpdate = DerTime.of(fields.next(GENERALIZED_TIME));
    DerValue nextUpdate = fields.optional(CONSTRUCTED_FIELD);
    ExtensionList extensions = ExtensionList.in(fields.optional(CONSTRUCTED_FIELD + 1));
    fields.end();
    return new Single(
        id,
        kind,
        kind == Kind.REVOKED ? revocationIn(status) : null,
        thisUpdate,
        nextUpdate == null ? null : DerTime.of(nextUpdate.wrapped()),
        extensions);
  }

  private static Kind kindOf(DerValue status) throws IOException {
    if (status.tag() == PRIMITIVE_FIELD && status.length() == 0) {
      return Kind.GOOD;
    } else if (status.tag() == CONSTRUCTED_FIELD + 1) {
      return Kind.REVOKED;
    }
    status.requireTag(PRIMITIVE_FIELD + 2);
    return Kind.UNKNOWN;
  }

  private static Revocation revocationIn(DerValue status) throws IOException {
    DerFields fields = status.fields(status.tag());
    Instant date = DerTime.of(fields.next(GENERALIZED_TIME));
    DerValue reason = fields.optional(CONSTRUCTED_FIELD);
    fields.end();
    return new Revocation(date, Status.Revoked.reasonIn(reason == null ? null : reason.wrapped()));
  }
}
