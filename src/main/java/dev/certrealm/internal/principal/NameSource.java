package dev.certrealm.internal.principal;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import java.util.List;
import java.util.stream.Collectors;

/** Where in a certificate a realm finds the user name. Thread-safe. */
public abstract sealed class NameSource permits AttributeName, AlternativeName, PatternName {
  private static final int MOST_NAMES_LISTED = 10;

  /** Returns the user name exactly as the certificate has it. */
  public final String nameIn(ParsedCertificate certificate) throws FaultException {
    Name name = find(certificate);
    if (name.flaw() != null) {
      throw new FaultException(
          Reason.NO_PRINCIPAL,
          "%s names no user: %s %s; have it issued with a name there%s",
          certificate,
          place(),
          name.flaw(),
          alternatives(OfferedName.in(certificate)));
    }
    return name.text();
  }

  abstract Name find(ParsedCertificate certificate) throws FaultException;

  /** Names the place for a message, as in "the CN attribute". */
  abstract String place();

  private static String alternatives(List<OfferedName> offered) {
    if (offered.isEmpty()) {
      return ", as it offers none to username_rdn_name or username_san";
    }
    int leftOut = offered.size() - MOST_NAMES_LISTED;
    return offered.stream()
        .limit(MOST_NAMES_LISTED)
        .map(OfferedName::toString)
        .collect(
            Collectors.joining(
                ", ",
                ", or take one that it offers: ",
                leftOut > 0 ? " and " + leftOut + " more" : ""));
  }
}
