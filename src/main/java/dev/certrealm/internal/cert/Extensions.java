package dev.certrealm.internal.cert;

import static dev.certrealm.internal.cert.DerValue.INTEGER;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;
import static java.util.Objects.requireNonNullElse;

import dev.certrealm.internal.cert.CertificateFields.Extension;
import java.io.IOException;
import java.security.cert.CertificateParsingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The extensions that decide about a path, each null where the certificate lacks it. The JDK takes
 * a malformed extension for an absent one, which would lift its restriction; here it is an error.
 *
 * @param policyMappings the subject's policies for each of the issuer's; empty if there are none
 * @param inhibitAnyPolicy how many more certificates may use anyPolicy
 * @param subjectKeyId null too where it is broken, as {@code authorityKeyId} is
 * @param critical the OIDs of the critical ones, in the certificate's order
 */
public record Extensions(
    @Nullable BasicConstraints basicConstraints,
    @Nullable Set<KeyUsage> keyUsage,
    @Nullable List<String> extendedKeyUsage,
    List<GeneralName> alternativeNames,
    @Nullable NameConstraints nameConstraints,
    PolicyExtensions.@Nullable Policies policies,
    Map<String, List<String>> policyMappings,
    PolicyExtensions.Constraints policyConstraints,
    int inhibitAnyPolicy,
    boolean hasNoRevAvail,
    @Nullable DerValue subjectKeyId,
    @Nullable DerValue authorityKeyId,
    List<String> critical) {
  /** Stands for a count of certificates that an extension does not limit. */
  public static final int NO_LIMIT = Integer.MAX_VALUE;

  /** The extensions that validation acts on. */
  public enum Type {
    KEY_USAGE("2.5.29.15", "key usage"),
    ALTERNATIVE_NAMES("2.5.29.17", "subject alternative name"),
    BASIC_CONSTRAINTS("2.5.29.19", "basic constraints"),
    NAME_CONSTRAINTS("2.5.29.30", "name constraints"),
    POLICIES("2.5.29.32", "certificate policies"),
    POLICY_MAPPINGS("2.5.29.33", "policy mappings"),
    POLICY_CONSTRAINTS("2.5.29.36", "policy constraints"),
    EXTENDED_KEY_USAGE("2.5.29.37", "extended key usage"),
    INHIBIT_ANY_POLICY("2.5.29.54", "inhibit anyPolicy"),
    NO_REV_AVAIL("2.5.29.56", "noRevAvail");

    private final String oid;
    private final String words;

    Type(String oid, String words) {
      this.oid = oid;
      this.words = words;
    }

    public String oid() {
      return oid;
    }

    private <T> @Nullable T in(Map<String, Extension> all, Decoder<T> decoder)
        throws CertificateParsingException {
      Extension extension = all.get(oid);
      try {
        return extension == null ? null : decoder.decode(extension.value().wrapped());
      } catch (IOException e) {
        throw new CertificateParsingException("its " + words + " extension cannot be decoded", e);
      }
    }
  }

  /** Whether the subject is a CA, and how many CAs may follow it. */
  public record BasicConstraints(boolean isCa, int pathLength) {}

  private interface Decoder<T> {
    T decode(DerValue value) throws IOException;
  }

  static Extensions of(Map<String, Extension> all) throws CertificateParsingException {
    List<String> critical = new ArrayList<>();
    for (Map.Entry<String, Extension> each : all.entrySet()) {
      if (each.getValue().isCritical()) {
        critical.add(each.getKey());
      }
    }
    return new Extensions(
        Type.BASIC_CONSTRAINTS.in(all, Extensions::basicConstraints),
        Type.KEY_USAGE.in(all, KeyUsage::setIn),
        Type.EXTENDED_KEY_USAGE.in(all, value -> listOf(value, DerValue::oid)),
        requireNonNullElse(
            Type.ALTERNATIVE_NAMES.in(all, value -> listOf(value, GeneralName::of)), List.of()),
        Type.NAME_CONSTRAINTS.in(all, NameConstraints::of),
        Type.POLICIES.in(all, PolicyExtensions::policies),
        requireNonNullElse(Type.POLICY_MAPPINGS.in(all, PolicyExtensions::mappings), Map.of()),
        requireNonNullElse(
            Type.POLICY_CONSTRAINTS.in(all, PolicyExtensions::constraints),
            PolicyExtensions.Constraints.NONE),
        requireNonNullElse(
            Type.INHIBIT_ANY_POLICY.in(all, value -> value.requireTag(INTEGER).count()), NO_LIMIT),
        all.containsKey(Type.NO_REV_AVAIL.oid),
        keyId(all.get("2.5.29.14"), DerValue.OCTET_STRING, value -> value),
        keyId(all.get("2.5.29.35"), DerValue.PRIMITIVE_FIELD, id -> id.fields().nextOfAnyType()),
        critical);
  }

  /** Tells whether its basic constraints say that it is a CA. */
  public boolean isCa() {
    return basicConstraints != null && basicConstraints.isCa();
  }

  /** Tells whether the key may be used so. With no key usage extension, it may. */
  public boolean allows(KeyUsage usage) {
    return keyUsage == null || keyUsage.contains(usage);
  }

  private static BasicConstraints basicConstraints(DerValue value) throws IOException {
    DerFields fields = value.fields();
    DerValue isCa = fields.optional(DerValue.BOOLEAN);
    DerValue pathLength = fields.optional(INTEGER);
    fields.end();
    return new BasicConstraints(
        isCa != null && isCa.isTrue(), pathLength == null ? NO_LIMIT : pathLength.count());
  }

  private static <T> List<T> listOf(DerValue sequence, Decoder<T> decoder) throws IOException {
    List<T> items = new ArrayList<>();
    for (DerValue each : sequence.children(SEQUENCE)) {
      items.add(decoder.decode(each));
    }
    return items;
  }

  /** Key identifiers only order the search, so a broken one counts as absent. */
  private static @Nullable DerValue keyId(
      @Nullable Extension extension, int tag, Decoder<DerValue> finder) {
    try {
      DerValue id = extension == null ? null : finder.decode(extension.value().wrapped());
      return id == null || id.tag() != tag ? null : id;
    } catch (IOException e) {
      return null;
    }
  }
}
