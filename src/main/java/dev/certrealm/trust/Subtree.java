package dev.certrealm.trust;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1String;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.jspecify.annotations.Nullable;

/**
 * One name constraint: the names that start with its steps (see {@link ConstrainedName}).
 *
 * @param steps null where we cannot tell which names it means
 * @param leastExtra how many further steps a name within it has at least
 * @param mostExtra and at most
 */
record Subtree(@Nullable List<String> steps, int leastExtra, int mostExtra) {
  private static final int ANY = Integer.MAX_VALUE;
  private static final Subtree INCOMPARABLE = new Subtree(null, 0, 0);

  /** Returns nothing if the constraint is ill-formed. */
  static Optional<Subtree> of(GeneralSubtree subtree) {
    if (subtree.getMinimum().signum() != 0 || subtree.getMaximum() != null) {
      return Optional.empty();
    }
    GeneralName base = subtree.getBase();
    String text = base.getName() instanceof ASN1String string ? string.getString() : "";
    return switch (base.getTagNo()) {
      case GeneralName.dNSName -> dns(text);
      case GeneralName.uniformResourceIdentifier -> hostOrDomain(text, 0);
      case GeneralName.rfc822Name ->
          text.contains("@")
              ? under(ConstrainedName.of(base).steps(), 0, 0)
              : hostOrDomain(text, 1);
      case GeneralName.iPAddress ->
          network(ASN1OctetString.getInstance(base.getName()).getOctets());
      case GeneralName.directoryName -> under(ConstrainedName.of(base).steps(), 0, ANY);
      default -> Optional.of(INCOMPARABLE);
    };
  }

  boolean isComparable() {
    return steps != null;
  }

  /** Tells whether all that the name stands for is within this subtree. */
  boolean holds(ConstrainedName name) {
    List<String> own = Objects.requireNonNull(steps);
    List<String> other = Objects.requireNonNull(name.steps());
    return fitsLength(own, other) && other.subList(0, own.size()).equals(own);
  }

  /** Tells whether anything that the name could be taken for is within this subtree. */
  boolean touches(ConstrainedName name) {
    List<String> own = Objects.requireNonNull(steps);
    List<String> other = Objects.requireNonNull(name.steps());
    if (!fitsLength(own, other)) {
      return false;
    }
    for (int i = 0; i < own.size(); i++) {
      // Ignoring case matters for a mailbox's local part, which most mail systems fold.
      if (!other.get(i).equals(ConstrainedName.WILDCARD)
          && !other.get(i).equalsIgnoreCase(own.get(i))) {
        return false;
      }
    }
    return true;
  }

  private boolean fitsLength(List<String> own, List<String> other) {
    int extra = other.size() - own.size();
    return extra >= leastExtra && extra <= mostExtra;
  }

  /** RFC 5280 gives a leading dot no meaning in a DNS constraint, and validators differ on it. */
  private static Optional<Subtree> dns(String text) {
    if (text.startsWith(".")) {
      return hostOrDomain(text, 0).map(wellFormed -> INCOMPARABLE);
    }
    return under(text.isEmpty() ? List.of() : ConstrainedName.hostSteps(text), 0, ANY);
  }

  /** "host" means that host alone, ".domain" every host below it, and "" everything. */
  private static Optional<Subtree> hostOrDomain(String text, int stepsAfterHost) {
    if (text.isEmpty()) {
      return under(List.of(), 0, ANY);
    }
    return text.startsWith(".")
        ? under(ConstrainedName.hostSteps(text.substring(1)), stepsAfterHost + 1, ANY)
        : under(ConstrainedName.hostSteps(text), stepsAfterHost, stepsAfterHost);
  }

  /** An address and a mask, whose one bits must all come first (RFC 4632). */
  private static Optional<Subtree> network(byte[] octets) {
    int half = octets.length / 2;
    List<String> address = ConstrainedName.addressSteps(Arrays.copyOfRange(octets, 0, half));
    List<String> mask =
        ConstrainedName.addressSteps(Arrays.copyOfRange(octets, half, octets.length));
    if (address == null || mask == null) {
      return Optional.empty();
    }
    int length = mask.contains("0") ? mask.indexOf("0") : mask.size();
    return mask.lastIndexOf("1") < length
        ? under(address.subList(0, length), 0, ANY)
        : Optional.empty();
  }

  private static Optional<Subtree> under(@Nullable List<String> steps, int least, int most) {
    return Optional.ofNullable(steps).map(known -> new Subtree(known, least, most));
  }
}
