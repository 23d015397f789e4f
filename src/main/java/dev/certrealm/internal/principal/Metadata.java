package dev.certrealm.internal.principal;

import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.cert.CompactPath;
import dev.certrealm.internal.cert.GeneralName;
import dev.certrealm.internal.cert.GeneralName.TextForm;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.PolicyExtensions;
import dev.certrealm.internal.cert.Sha256;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The facts about a certificate that a result carries, under Elasticsearch's names. */
public final class Metadata {
  private static final Set<Class<?>> IMMUTABLE =
      Set.of(
          String.class,
          Boolean.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class);

  private Metadata() {}

  /** Returns the immutable {@code pki_*} entries of a path's client, and then the extra ones. */
  public static Map<String, Object> of(CompactPath path, List<Map.Entry<String, String>> extra) {
    return Collections.unmodifiableMap(new Lazy(() -> of(path.client(), extra)));
  }

  private static Map<String, Object> of(
      ParsedCertificate client, List<Map.Entry<String, String>> extra) {
    Map<String, Object> metadata = new LinkedHashMap<>();
    metadata.put("pki_dn", client.certificate().getSubjectX500Principal().toString());
    metadata.put("pki_issuer_dn", client.certificate().getIssuerX500Principal().toString());
    metadata.put("pki_serial_number", client.certificate().getSerialNumber().toString(16));
    metadata.put("pki_cert_fingerprint", Sha256.hex(client.der()));
    metadata.put("pki_public_key_fingerprint", Sha256.hex(client.key().publicKey().getEncoded()));
    metadata.put("pki_san_dns", client.alternativeNames(TextForm.DNS));
    metadata.put("pki_san_email", client.alternativeNames(TextForm.EMAIL));
    metadata.put("pki_san_uri", client.alternativeNames(TextForm.URI));
    metadata.put("pki_san_upn", upnsOf(client));
    metadata.put("pki_policies", policiesOf(client));
    metadata.values().removeIf(List.of()::equals);
    extra.forEach(entry -> metadata.put(entry.getKey(), entry.getValue()));
    return metadata;
  }

  private static List<String> upnsOf(ParsedCertificate client) {
    return client.otherNames(GeneralName.Other.UPN).stream()
        .filter(Attribute::isText)
        .map(Attribute::value)
        .toList();
  }

  private static List<String> policiesOf(ParsedCertificate client) {
    PolicyExtensions.Policies policies = client.extensions().policies();
    return policies == null ? List.of() : List.copyOf(policies.oids());
  }

  /**
   * Returns a deeply immutable copy.
   *
   * @throws IllegalArgumentException for a value that is no string, boolean, immutable number, or
   *     collection or map of those
   */
  public static Map<String, Object> freeze(Map<?, ?> metadata) {
    Map<String, Object> copy = new LinkedHashMap<>();
    // To role rules, null and absent are the same.
    metadata.forEach(
        (key, value) -> {
          if (value != null) {
            copy.put(key.toString(), freezeValue(value));
          }
        });
    return Collections.unmodifiableMap(copy);
  }

  private static Object freezeValue(Object value) {
    if (value instanceof Map<?, ?> map) {
      return freeze(map);
    } else if (value instanceof Collection<?> items) {
      return items.stream().filter(Objects::nonNull).map(Metadata::freezeValue).toList();
    } else if (IMMUTABLE.contains(value.getClass())) {
      return value;
    }
    throw new IllegalArgumentException(
        "a metadata value must be a string, a boolean, a number, or a collection or map of those,"
            + " not a "
            + value.getClass().getName());
  }

  /**
   * A map that is computed when it is first read, since most log-ins never read it. Thread-safe.
   */
  private static final class Lazy extends AbstractMap<String, Object> {
    private final Supplier<Map<String, Object>> source;
    private volatile @Nullable Map<String, Object> entries;

    Lazy(Supplier<Map<String, Object>> source) {
      this.source = source;
    }

    @Override
    public Set<Entry<String, Object>> entrySet() {
      return entries().entrySet();
    }

    @Override
    public @Nullable Object get(@Nullable Object key) {
      return entries().get(key);
    }

    private Map<String, Object> entries() {
      Map<String, Object> known = entries;
      if (known == null) {
        known = source.get();
        entries = known;
      }
      return known;
    }
  }
}
