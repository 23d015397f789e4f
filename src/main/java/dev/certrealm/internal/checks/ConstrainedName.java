package dev.certrealm.internal.checks;

import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.GeneralName;
import dev.certrealm.internal.cert.StringPrep;
import dev.certrealm.internal.diagnostics.SafeText;
import java.net.URI;
import java.net.URISyntaxException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A name as name constraints see it. But for a directory name, it is a list of steps from the root
 * of its tree, so that "is within" means "starts with".
 *
 * @param kind its form, and for an otherName its type. A constraint covers only its own kind.
 * @param steps host labels from the right (for a mailbox, then its local part), or an address's
 *     length and bits; null where the name has no place in such a tree
 * @param folded the steps as an exclusion compares them. Mail systems and directories fold a
 *     mailbox's name, each in its own way.
 */
record ConstrainedName(
    GeneralName name, String kind, @Nullable List<String> steps, List<String> folded) {
  static final String WILDCARD = "*";
  private static final String MAILBOX = "@";
  // Underscores break the host name grammar, but private networks use them.
  private static final Pattern LABEL = Pattern.compile("[A-Za-z0-9_-]{1,63}");
  private static final String ATOM = "A-Za-z0-9.!#$%&'*+/=?^_`{|}~\\-";
  private static final Pattern LOCAL_PART = Pattern.compile("[" + ATOM + "]+");
  // Active Directory lets an account's name have letters of any script.
  private static final Pattern ACCOUNT =
      Pattern.compile("[" + ATOM + "\\p{L}\\p{M}\\p{Nd}]{1,256}");
  private static final Pattern IPV4 = Pattern.compile("[0-9.]+");

  private ConstrainedName(GeneralName name, String kind, @Nullable List<String> steps) {
    this(name, kind, steps, steps == null ? List.of() : folded(steps));
  }

  static List<String> folded(List<String> steps) {
    return steps.stream().map(step -> StringPrep.prepare(step.replace('İ', 'i'))).toList();
  }

  static ConstrainedName of(GeneralName name) {
    if (name instanceof GeneralName.Text text) {
      return switch (text.form()) {
        case EMAIL -> new ConstrainedName(name, "email address", emailSteps(text.value()));
        case DNS -> new ConstrainedName(name, "DNS name", dnsSteps(text.value()));
        case URI -> new ConstrainedName(name, "URI", uriSteps(text.value()));
      };
    } else if (name instanceof GeneralName.IpAddress address) {
      return new ConstrainedName(name, "IP address", addressSteps(address.hex()));
    } else if (name instanceof GeneralName.Other other) {
      return isUpn(other)
          ? new ConstrainedName(name, "UPN", upnSteps(other.attribute()))
          : new ConstrainedName(name, "otherName " + other.attribute().oid(), null);
    }
    return new ConstrainedName(
        name, name instanceof GeneralName.Unread unread ? unread.form() : "name", null);
  }

  static boolean isUpn(GeneralName.Other name) {
    return name.attribute().oid().equals(GeneralName.Other.UPN);
  }

  @Nullable DistinguishedName directory() {
    return name instanceof GeneralName.Directory directory ? directory.name() : null;
  }

  boolean isComparable() {
    return steps != null || directory() != null;
  }

  @Override
  public String toString() {
    String value = null;
    if (name instanceof GeneralName.Text text) {
      value = text.value();
    } else if (name instanceof GeneralName.IpAddress address) {
      value = show(HexFormat.of().parseHex(address.hex()));
    } else if (name instanceof GeneralName.Other other) {
      value = other.attribute().value();
    } else if (name instanceof GeneralName.Directory directory) {
      value = directory.name().layOut(Attribute::value);
    }
    return value == null
        ? "a name of the form " + kind
        : "the " + kind + " " + SafeText.quote(value);
  }

  static @Nullable List<String> hostSteps(String host) {
    List<String> labels = Arrays.asList(host.split("\\.", -1));
    if (!labels.stream().allMatch(label -> LABEL.matcher(label).matches())) {
      return null;
    }
    labels.replaceAll(label -> label.toLowerCase(Locale.ROOT));
    Collections.reverse(labels);
    return labels;
  }

  static @Nullable List<String> addressSteps(String hex) {
    if (hex.length() != 8 && hex.length() != 32) {
      return null;
    }
    byte[] address = HexFormat.of().parseHex(hex);
    List<String> steps = new ArrayList<>(List.of(address.length == 4 ? "IPv4" : "IPv6"));
    for (int bit = 0; bit < address.length * Byte.SIZE; bit++) {
      steps.add((address[bit / Byte.SIZE] & (0x80 >> (bit % Byte.SIZE))) == 0 ? "0" : "1");
    }
    return steps;
  }

  private static @Nullable List<String> emailSteps(String address) {
    int at = address.indexOf('@');
    return at > 0 && LOCAL_PART.matcher(address.substring(0, at)).matches()
        ? with(hostSteps(address.substring(at + 1)), MAILBOX + address.substring(0, at))
        : null;
  }

  /** A UPN is compared as an email address is, but ignoring case throughout. */
  private static @Nullable List<String> upnSteps(Attribute upn) {
    int at = upn.value().indexOf('@');
    String account = upn.value().substring(0, Math.max(at, 0));
    // A full-width letter and its like must not pass for the plain one that a constraint permits.
    boolean isPlain =
        !upn.isGuessed()
            && ACCOUNT.matcher(account).matches()
            && Normalizer.isNormalized(account, Normalizer.Form.NFKC);
    return isPlain
        ? with(hostSteps(upn.value().substring(at + 1)), MAILBOX + inLowerCase(account))
        : null;
  }

  /** Letter by letter, so that "strasse" does not permit "straße", nor "admin" a Turkish i. */
  private static String inLowerCase(String text) {
    int[] letters =
        text.codePoints()
            .map(c -> c == 'İ' || c == 'ı' ? c : Character.toLowerCase(Character.toUpperCase(c)))
            .toArray();
    return new String(letters, 0, letters.length);
  }

  private static @Nullable List<String> dnsSteps(String name) {
    return name.startsWith("*.") ? with(hostSteps(name.substring(2)), WILDCARD) : hostSteps(name);
  }

  private static @Nullable List<String> uriSteps(String uri) {
    try {
      String authority = new URI(uri).getRawAuthority();
      if (authority == null || authority.indexOf('@') != authority.lastIndexOf('@')) {
        return null;
      }
      String host = authority.substring(authority.indexOf('@') + 1).replaceFirst(":\\d{0,5}$", "");
      return IPV4.matcher(host).matches() ? null : hostSteps(host);
    } catch (URISyntaxException e) {
      return null;
    }
  }

  private static @Nullable List<String> with(@Nullable List<String> steps, String last) {
    if (steps == null) {
      return null;
    }
    List<String> longer = new ArrayList<>(steps);
    longer.add(last);
    return longer;
  }

  private static String show(byte[] address) {
    if (address.length != 4) {
      return HexFormat.ofDelimiter(":").formatHex(address);
    }
    return "%s.%s.%s.%s"
        .formatted(address[0] & 0xff, address[1] & 0xff, address[2] & 0xff, address[3] & 0xff);
  }
}
