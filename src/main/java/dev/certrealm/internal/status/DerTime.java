package dev.certrealm.internal.status;

import static dev.certrealm.internal.cert.DerValue.GENERALIZED_TIME;
import static dev.certrealm.internal.cert.DerValue.UTC_TIME;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.certrealm.internal.cert.DerValue;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a date in a CRL or an OCSP answer. RFC 5280 allows only whole seconds of UTC, but some
 * responders write fractions, and any form that names one instant is as safe.
 */
public final class DerTime {
  private static final Pattern FORM =
      Pattern.compile(
          "(\\d{4})(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(?:(\\d\\d)(?:(\\.\\d{1,9})\\d*)?)?(Z|[+-]\\d{4})");

  private DerTime() {}

  public static Instant of(DerValue time) throws IOException {
    String text = new String(time.content(), ISO_8859_1);
    if (time.tag() == UTC_TIME) {
      text = (text.compareTo("5") < 0 ? "20" : "19") + text;
    } else {
      time.requireTag(GENERALIZED_TIME);
    }
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw DerValue.notDer();
    }
    String seconds = parts.group(6) == null ? "" : ":$6$7";
    try {
      ZoneOffset offset = ZoneOffset.of(parts.group(8));
      return LocalDateTime.parse(parts.replaceFirst("$1-$2-$3T$4:$5" + seconds)).toInstant(offset);
    } catch (DateTimeException e) {
      throw DerValue.notDer();
    }
  }
}
