package dev.certrealm.internal.status;

import static dev.certrealm.internal.cert.DerValue.BOOLEAN;
import static dev.certrealm.internal.cert.DerValue.OCTET_STRING;
import static dev.certrealm.internal.cert.DerValue.OID;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;

import dev.certrealm.internal.cert.DerFields;
import dev.certrealm.internal.cert.DerValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The extensions of a CRL, of one of its entries or of an OCSP answer. None may be repeated. */
public final class ExtensionList {
  public static final String ISSUER_ALTERNATIVE_NAME = "2.5.29.18";

  private final Map<String, DerValue> values = new LinkedHashMap<>();
  private final List<String> critical = new ArrayList<>();

  private ExtensionList() {}

  public static ExtensionList of(DerValue sequence) throws IOException {
    ExtensionList list = new ExtensionList();
    for (DerValue each : sequence.children(SEQUENCE)) {
      DerFields fields = each.fields();
      String oid = fields.next(OID).oid();
      DerValue flag = fields.optional(BOOLEAN);
      if (list.values.put(oid, fields.next(OCTET_STRING)) != null) {
        throw DerValue.notDer();
      }
      fields.end();
      if (flag != null && flag.isTrue()) {
        list.critical.add(oid);
      }
    }
    return list;
  }

  /** Reads the extensions inside an optional field with an explicit tag. */
  public static ExtensionList in(@Nullable DerValue field) throws IOException {
    return field == null ? new ExtensionList() : of(field.wrapped());
  }

  /** Returns what an extension holds, or null if there is no such extension. */
  public @Nullable DerValue valueOf(String oid) throws IOException {
    DerValue octets = values.get(oid);
    return octets == null ? null : octets.wrapped();
  }

  /** Returns the bytes of an extension that need not hold DER. */
  public Optional<byte[]> bytesOf(String oid) {
    return Optional.ofNullable(values.get(oid)).map(DerValue::content);
  }

  /** Returns the OID of the first critical one that is not among those processed. */
  public Optional<String> unprocessed(Set<String> processed) {
    return critical.stream().filter(oid -> !processed.contains(oid)).findFirst();
  }
}
