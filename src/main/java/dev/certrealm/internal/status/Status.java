package dev.certrealm.internal.status;

import static dev.certrealm.internal.cert.DerValue.ENUMERATED;

import dev.certrealm.internal.cert.DerValue;
import java.io.IOException;
import java.security.cert.CRLReason;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is known of one certificate. */
public sealed interface Status {
  /** It is not revoked, by data that is fresh through the second {@code until}. */
  record Good(Instant until) implements Status {
    public static final Good UNBOUNDED = new Good(Instant.MAX);
  }

  /** It is revoked or on hold; {@code source} reads like "the CRL in ca.crl". */
  record Revoked(String date, CRLReason reason, String source) implements Status {
    // By RFC 5280's codes, of which 7 is not used.
    private static final List<String> WORDS =
        List.of(
            "unspecified",
            "key compromise",
            "CA compromise",
            "affiliation changed",
            "superseded",
            "cessation of operation",
            "certificate hold",
            "unspecified",
            "remove from CRL",
            "privilege withdrawn",
            "attribute authority compromise");

    /** Reads a reason code, if there is one. A code that we do not know revokes like any other. */
    public static CRLReason reasonIn(@Nullable DerValue code) throws IOException {
      if (code == null) {
        return CRLReason.UNSPECIFIED;
      }
      code.requireTag(ENUMERATED);
      int number = code.integer().bitLength() < Byte.SIZE ? code.contentAt(0) : -1;
      CRLReason[] byCode = CRLReason.values();
      return number >= 0 && number < WORDS.size() ? byCode[number] : CRLReason.UNSPECIFIED;
    }

    public boolean isHold() {
      return reason == CRLReason.CERTIFICATE_HOLD;
    }

    @SuppressWarnings("EnumOrdinal") // The JDK lists the reasons in the order of their codes.
    public String fact() {
      return "was revoked on " + date + " (" + WORDS.get(reason.ordinal()) + "), says " + source;
    }
  }

  /** Nothing usable is known. Each cause is a clause that names a source, and how it failed. */
  record Unknown(List<String> causes) implements Status {
    private static final int MOST_SHOWN = 6;

    public String text() {
      List<String> distinct = causes.stream().distinct().toList();
      int hidden = distinct.size() - MOST_SHOWN;
      return hidden <= 0
          ? String.join("; ", distinct)
          : String.join("; ", distinct.subList(0, MOST_SHOWN)) + "; and " + hidden + " more";
    }
  }
}
