package dev.certrealm.internal.cert;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The names of the attributes in a distinguished name. */
public final class AttributeTypes {
  public static final String COMMON_NAME = "2.5.4.3";

  public static final String EMAIL_ADDRESS = "1.2.840.113549.1.9.1";

  // X.660: below the first arcs 0 and 1, the second arc stops at 39.
  private static final Pattern OID =
      Pattern.compile("(?:[01]\\.[1-3]?[0-9]|2\\.(?:0|[1-9][0-9]*+))(?:\\.(?:0|[1-9][0-9]*+))*+");
  private static final Map<String, String> OIDS_BY_NAME = new HashMap<>();
  private static final Map<String, String> KEYWORDS_BY_OID = new HashMap<>();

  static {
    printedAs("CN", COMMON_NAME, "commonName");
    printedAs("C", "2.5.4.6", "countryName");
    printedAs("L", "2.5.4.7", "localityName");
    printedAs("ST", "2.5.4.8", "S", "stateOrProvinceName");
    printedAs("STREET", "2.5.4.9", "streetAddress");
    printedAs("O", "2.5.4.10", "organizationName");
    printedAs("OU", "2.5.4.11", "organizationalUnitName");
    printedAs("T", "2.5.4.12", "title");
    printedAs("SURNAME", "2.5.4.4", "SN");
    printedAs("SERIALNUMBER", "2.5.4.5");
    printedAs("GIVENNAME", "2.5.4.42", "GN", "G");
    printedAs("INITIALS", "2.5.4.43");
    printedAs("GENERATION", "2.5.4.44", "generationQualifier");
    printedAs("DNQ", "2.5.4.46", "dnQualifier");
    printedAs("DC", "0.9.2342.19200300.100.1.25", "domainComponent");
    printedAs("UID", "0.9.2342.19200300.100.1.1", "userId");
    printedAs("EMAILADDRESS", EMAIL_ADDRESS, "E", "email");
    printedAs("IP", "1.3.6.1.4.1.42.2.11.2.1");
    named("2.5.4.13", "description");
    named("2.5.4.15", "businessCategory");
    named("2.5.4.17", "postalCode");
    named("2.5.4.18", "postOfficeBox");
    named("2.5.4.51", "houseIdentifier");
    named("1.2.840.113549.1.9.8", "unstructuredAddress");
    named("1.3.6.1.4.1.311.60.2.1.1", "jurisdictionL");
    named("1.3.6.1.4.1.311.60.2.1.2", "jurisdictionST");
    named("1.3.6.1.4.1.311.60.2.1.3", "jurisdictionC");
    named("2.5.4.20", "telephoneNumber");
    named("2.5.4.41", "name");
    named("2.5.4.45", "x500UniqueIdentifier");
    named("2.5.4.65", "pseudonym");
    named("2.5.4.72", "role");
    named("2.5.4.97", "organizationIdentifier");
    named("0.9.2342.19200300.100.1.3", "mail");
    named("1.2.840.113549.1.9.2", "unstructuredName");
    named("2.16.840.1.113730.3.1.3", "employeeNumber");
    named("2.16.840.1.113730.3.1.241", "displayName");
  }

  private AttributeTypes() {}

  /** Returns the OID of an attribute name in any letter case. */
  public static Optional<String> oidOf(String name) {
    return Optional.ofNullable(OIDS_BY_NAME.get(name.toUpperCase(Locale.ROOT)));
  }

  /** Returns the OID of every known name, which is in capitals. */
  public static Map<String, String> oidsByName() {
    return Map.copyOf(OIDS_BY_NAME);
  }

  /** Returns the name that {@code X500Principal.toString()} prints for an OID. */
  public static String keywordOf(String oid) {
    return KEYWORDS_BY_OID.getOrDefault(oid, "OID." + oid);
  }

  /** Tells whether a name that {@link #keywordOf} gives can start so, in any letter case. */
  public static boolean startsAKeyword(String letters) {
    String start = letters.toUpperCase(Locale.ROOT);
    return "OID".startsWith(start)
        || KEYWORDS_BY_OID.values().stream().anyMatch(each -> each.startsWith(start));
  }

  /** Tells whether the text is an OID in its one dotted form. */
  public static boolean isOid(String text) {
    return OID.matcher(text).matches();
  }

  private static void printedAs(String keyword, String oid, String... aliases) {
    KEYWORDS_BY_OID.put(oid, keyword);
    named(oid, keyword);
    for (String alias : aliases) {
      named(oid, alias);
    }
  }

  private static void named(String oid, String name) {
    OIDS_BY_NAME.put(name.toUpperCase(Locale.ROOT), oid);
  }
}
