package dev.certrealm.internal.cert;

import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** The names of extended key usages. */
public final class KeyPurposes {
  public static final String ANY = "2.5.29.37.0";

  public static final String SERVER_AUTH = "1.3.6.1.5.5.7.3.1";

  public static final String CLIENT_AUTH = "1.3.6.1.5.5.7.3.2";

  private static final Map<String, String> NAMES =
      Map.ofEntries(
          Map.entry(ANY, "anyExtendedKeyUsage"),
          Map.entry(SERVER_AUTH, "serverAuth"),
          Map.entry(CLIENT_AUTH, "clientAuth"),
          Map.entry("1.3.6.1.5.5.7.3.3", "codeSigning"),
          Map.entry("1.3.6.1.5.5.7.3.4", "emailProtection"),
          Map.entry("1.3.6.1.5.5.7.3.8", "timeStamping"),
          Map.entry("1.3.6.1.5.5.7.3.9", "OCSPSigning"),
          Map.entry("1.3.6.1.4.1.311.20.2.2", "smartcardLogon"));

  private KeyPurposes() {}

  /** Returns the OID of a purpose given by OID, or by name in any letter case. */
  public static Optional<String> oidOf(String purpose) {
    return NAMES.keySet().stream()
        .filter(oid -> purpose.equalsIgnoreCase(NAMES.get(oid)))
        .findFirst()
        .or(() -> Optional.of(purpose).filter(AttributeTypes::isOid));
  }

  /** Returns the name of a purpose, or its OID where it has none. */
  public static String nameOf(String oid) {
    return NAMES.getOrDefault(oid, oid);
  }

  /** Lists the names for a message. */
  public static String knownNames() {
    return String.join(", ", new TreeSet<>(NAMES.values()));
  }
}
