package dev.certrealm.internal.cert;

import dev.certrealm.internal.diagnostics.SafeText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * A distinguished name as structure, so that no text inside a value can pass for more of it. Its
 * {@code equals} is RFC 5280's comparison (section 7.1), the one that chaining, name constraints
 * and CRL issuers all use. Immutable.
 */
public final class DistinguishedName implements Comparable<DistinguishedName> {
  private final DerValue der;
  private final List<List<Attribute>> rdns;
  // Computed lazily, since most clients' subjects are never compared.
  private volatile String @Nullable [] comparableRdns;

  private volatile RdnShape @Nullable [] shapes;

  private DistinguishedName(DerValue der, List<List<Attribute>> rdns) {
    this.der = der;
    this.rdns = rdns;
  }

  /** Reads a name from its DER, and takes over the array. */
  public static DistinguishedName of(byte[] der) throws IOException {
    return of(DerValue.of(der));
  }

  static DistinguishedName of(DerValue name) throws IOException {
    List<List<Attribute>> rdns = new ArrayList<>();
    for (DerFields each = name.fields(); each.hasNext(); ) {
      rdns.add(rdnOf(each.nextOfAnyType().fields(DerValue.SET)));
    }
    return new DistinguishedName(name, List.copyOf(rdns));
  }

  private static List<Attribute> rdnOf(DerFields members) throws IOException {
    // RFC 5280, 4.1.2.4. An empty one would shift the name out of an excluded subtree.
    if (!members.hasNext()) {
      throw new IOException("a name has an RDN with no attribute");
    }
    List<Attribute> rdn = new ArrayList<>(1);
    while (members.hasNext()) {
      DerFields fields = members.nextOfAnyType().fields();
      rdn.add(Attribute.of(fields.next(DerValue.OID).oid(), fields.nextOfAnyType()));
      fields.end();
    }
    return List.copyOf(rdn);
  }

  /** Compares two of the JDK's names as {@link #equals} does; its own comparison differs. */
  public static boolean isSame(X500Principal one, X500Principal other) {
    return comparable(one).equals(comparable(other));
  }

  public static String comparable(X500Principal name) {
    try {
      return of(name.getEncoded()).comparable();
    } catch (IOException unreadable) {
      return "#" + name.getName(X500Principal.CANONICAL);
    }
  }

  /** Returns the RDNs in the order of the DER, which is the reverse of the printed one. */
  public List<List<Attribute>> rdns() {
    return rdns;
  }

  /** Returns a copy of the DER. */
  public byte[] encoded() {
    return der.encoded();
  }

  /** Returns the attributes of one type in the order of the DER, the most specific last. */
  public List<Attribute> attributes(String oid) {
    List<Attribute> found = new ArrayList<>();
    for (List<Attribute> rdn : rdns) {
      for (Attribute member : rdn) {
        if (member.oid().equals(oid)) {
          found.add(member);
        }
      }
    }
    return found;
  }

  /** Tells whether this is the base, or a name below it. */
  public boolean isWithin(DistinguishedName base) {
    int depth = base.rdns.size();
    return depth <= rdns.size()
        && Arrays.equals(comparableRdns(), 0, depth, base.comparableRdns(), 0, depth);
  }

  /**
   * Tells whether some reader could take this for a name within the base. A value that is not
   * well-formed text could be read as anything, so it matches every value of its attribute.
   */
  public boolean mayBeWithin(DistinguishedName base) {
    if (base.rdns.size() > rdns.size()) {
      return false;
    }
    for (int i = 0; i < base.rdns.size(); i++) {
      if (!comparableRdns()[i].equals(base.comparableRdns()[i])
          && !shapes()[i].mayMatch(base.shapes()[i])) {
        return false;
      }
    }
    return true;
  }

  private RdnShape[] shapes() {
    RdnShape[] known = shapes;
    if (known == null) {
      known = rdns.stream().map(RdnShape::of).toArray(RdnShape[]::new);
      shapes = known;
    }
    return known;
  }

  /** Returns text that is equal exactly where the names are. */
  public String comparable() {
    return String.join(",", comparableRdns());
  }

  private String[] comparableRdns() {
    String[] known = comparableRdns;
    if (known == null) {
      known = new String[rdns.size()];
      for (int i = 0; i < known.length; i++) {
        // An RDN is a set, so the order of its members means nothing.
        String[] members = new String[rdns.get(i).size()];
        for (int j = 0; j < members.length; j++) {
          members[j] = rdns.get(i).get(j).comparable();
        }
        Arrays.sort(members);
        known[i] = String.join("+", members);
      }
      comparableRdns = known;
    }
    return known;
  }

  /**
   * Lays the name out in the order and with the keywords of {@code X500Principal.toString()}, but
   * with ", " between all attributes, and each value as {@code show} gives it.
   */
  public String layOut(Function<Attribute, String> show) {
    StringJoiner text = new StringJoiner(", ");
    for (int i = rdns.size() - 1; i >= 0; i--) {
      for (Attribute member : rdns.get(i)) {
        text.add(AttributeTypes.keywordOf(member.oid()) + "=" + show.apply(member));
      }
    }
    return text.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DistinguishedName that
        && rdns.size() == that.rdns.size()
        && (der.hasSameBytesAs(that.der) || isWithin(that));
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(comparableRdns());
  }

  @Override
  public int compareTo(DistinguishedName other) {
    return Arrays.compare(comparableRdns(), other.comparableRdns());
  }

  /** Returns the name in quotes, for a message. */
  @Override
  public String toString() {
    try {
      return SafeText.quote(new X500Principal(encoded()).toString());
    } catch (IllegalArgumentException unreadByTheJdk) {
      return SafeText.quote(layOut(Attribute::value));
    }
  }

  /**
   * An RDN's attribute types, and whether its values are well-formed. Cached, since one path may be
   * checked against very many excluded subtrees.
   */
  private record RdnShape(String types, boolean isWellFormed) {
    static RdnShape of(List<Attribute> rdn) {
      return new RdnShape(
          String.join("+", rdn.stream().map(Attribute::oid).sorted().toList()),
          rdn.stream().allMatch(Attribute::isWellFormed));
    }

    boolean mayMatch(RdnShape other) {
      return !(isWellFormed && other.isWellFormed) && types.equals(other.types);
    }
  }
}
