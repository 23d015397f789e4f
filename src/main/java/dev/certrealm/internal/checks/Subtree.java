package dev.certrealm.internal.checks;

import static java.util.Objects.requireNonNull;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.GeneralName;
import dev.certrealm.internal.cert.NameConstraints.Constraint;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The names that one name constraint stands for. It is asked only about names of its own kind. */
sealed interface Subtree {
  int ANY_DEPTH = Integer.MAX_VALUE;

  /** Tells whether all that the name stands for is within this subtree. */
  boolean holds(ConstrainedName name);

  /** Tells whether anything that the name could be taken for is within this subtree. */
  boolean touches(ConstrainedName name);

  /** Returns nothing if the constraint is ill-formed, or of a kind that we cannot compare. */
  static Optional<Subtree> of(Constraint constraint) {
    GeneralName base = constraint.base();
    if (constraint.hasDistances()) {
      return Optional.empty();
    } else if (base instanceof GeneralName.Directory directory) {
      return Optional.of(new Directory(directory.name()));
    } else if (base instanceof GeneralName.IpAddress address) {
      return network(address.hex());
    } else if (base instanceof GeneralName.Text text) {
      return switch (text.form()) {
        case DNS -> dns(text.value());
        case URI -> hostOrDomain(text.value(), 0);
        case EMAIL -> mailboxes(text.value(), base);
      };
    }
    return base instanceof GeneralName.Other other
            && ConstrainedName.isUpn(other)
            && other.attribute().isText()
        ? mailboxes(other.attribute().value(), base)
        : Optional.empty();
  }

  /**
   * RFC 5280 gives a leading dot no meaning in a DNS name. As in OpenSSL, BoringSSL and the JDK, it
   * means subdomains only.
   */
  private static Optional<Subtree> dns(String text) {
    return text.isEmpty() || text.startsWith(".")
        ? hostOrDomain(text, 0)
        : under(ConstrainedName.hostSteps(text), 0, ANY_DEPTH);
  }

  /** Microsoft's CAs write "@host" for every mailbox at that host. */
  private static Optional<Subtree> mailboxes(String text, GeneralName base) {
    if (text.startsWith("@")) {
      return under(ConstrainedName.hostSteps(text.substring(1)), 1, 1);
    }
    return text.contains("@")
        ? under(ConstrainedName.of(base).steps(), 0, 0)
        : hostOrDomain(text, 1);
  }

  /** "host" means that host alone, ".domain" every host below it, and "" everything. */
  private static Optional<Subtree> hostOrDomain(String text, int stepsAfterHost) {
    if (text.isEmpty()) {
      return under(List.of(), 0, ANY_DEPTH);
    }
    return text.startsWith(".")
        ? under(ConstrainedName.hostSteps(text.substring(1)), stepsAfterHost + 1, ANY_DEPTH)
        : under(ConstrainedName.hostSteps(text), stepsAfterHost, stepsAfterHost);
  }

  /** An address and a mask, whose one bits must all come first (RFC 4632). */
  private static Optional<Subtree> network(String hex) {
    int half = hex.length() / 2;
    List<String> address = ConstrainedName.addressSteps(hex.substring(0, half));
    List<String> mask = ConstrainedName.addressSteps(hex.substring(half));
    if (address == null || mask == null) {
      return Optional.empty();
    }
    int length = mask.contains("0") ? mask.indexOf("0") : mask.size();
    return mask.lastIndexOf("1") < length
        ? under(address.subList(0, length), 0, ANY_DEPTH)
        : Optional.empty();
  }

  private static Optional<Subtree> under(@Nullable List<String> steps, int least, int most) {
    return Optional.ofNullable(steps)
        .map(known -> new Prefix(known, ConstrainedName.folded(known), least, most));
  }

  /** The directory names at and below a base. */
  record Directory(DistinguishedName base) implements Subtree {
    @Override
    public boolean holds(ConstrainedName name) {
      return requireNonNull(name.directory()).isWithin(base);
    }

    @Override
    public boolean touches(ConstrainedName name) {
      return requireNonNull(name.directory()).mayBeWithin(base);
    }
  }

  /** The names that start with these steps, and have from leastExtra to mostExtra more. */
  record Prefix(List<String> steps, List<String> folded, int leastExtra, int mostExtra)
      implements Subtree {
    @Override
    public boolean holds(ConstrainedName name) {
      List<String> other = requireNonNull(name.steps());
      return fitsLength(other) && other.subList(0, steps.size()).equals(steps);
    }

    @Override
    public boolean touches(ConstrainedName name) {
      List<String> other = name.folded();
      if (!fitsLength(other)) {
        return false;
      }
      for (int i = 0; i < steps.size(); i++) {
        if (!other.get(i).equals(ConstrainedName.WILDCARD)
            && !other.get(i).equalsIgnoreCase(folded.get(i))) {
          return false;
        }
      }
      return true;
    }

    private boolean fitsLength(List<String> other) {
      int extra = other.size() - steps.size();
      return extra >= leastExtra && extra <= mostExtra;
    }
  }
}
