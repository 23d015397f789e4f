package dev.certrealm.trust;

import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.x509.DistinguishedName;
import java.io.IOException;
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
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1String;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.GeneralName;
import org.jspecify.annotations.Nullable;

/**
 * A name as a list of steps from the root of its tree, so that "is within" means "starts with".
 *
 * @param form its {@code GeneralName} tag
 * @param steps host labels from the right (for a mailbox, then its local part), RDNs, or an
 *     address's length and bits; null where the name has no place in a tree
 */
record ConstrainedName(int form, String shown, @Nullable List<String> steps) {
  static final String WILDCARD = "*";
  static final String MAILBOX = "@";

  // Underscores break the host name grammar, but private networks use them.
  private static final Pattern LABEL = Pattern.compile("[A-Za-z0-9_-]{1,63}");
  private static final Pattern LOCAL_PART = Pattern.compile("[A-Za-z0-9.!#$%&'*+/=?^_`{|}~-]+");
  private static final Pattern IPV4 = Pattern.compile("[0-9.]+");
  private static final Pattern IGNORABLE =
      Pattern.compile("[\\p{Cf}\\u034f\\u1806\\u180b-\\u180d\\ufe00-\\ufe0f\\ufffc]");
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}\\u0085]+");

  static ConstrainedName of(GeneralName name) {
    int form = name.getTagNo();
    String text = name.getName() instanceof ASN1String string ? string.getString() : "";
    return switch (form) {
      case GeneralName.rfc822Name -> ofEmail(text);
      case GeneralName.dNSName ->
          new ConstrainedName(form, "the DNS name " + SafeText.quote(text), dnsSteps(text));
      case GeneralName.uniformResourceIdentifier ->
          new ConstrainedName(form, "the URI " + SafeText.quote(text), uriSteps(text));
      case GeneralName.iPAddress -> {
        byte[] address = ASN1OctetString.getInstance(name.getName()).getOctets();
        yield new ConstrainedName(form, "the IP address " + show(address), addressSteps(address));
      }
      case GeneralName.directoryName -> ofDirectory(X500Name.getInstance(name.getName()));
      case GeneralName.otherName -> new ConstrainedName(form, "an otherName, such as a UPN", null);
      default -> new ConstrainedName(form, "a name of the form [" + form + "]", null);
    };
  }

  static ConstrainedName ofEmail(String address) {
    int at = address.indexOf('@');
    List<String> steps = null;
    if (at > 0 && LOCAL_PART.matcher(address.substring(0, at)).matches()) {
      steps = with(hostSteps(address.substring(at + 1)), MAILBOX + address.substring(0, at));
    }
    return new ConstrainedName(
        GeneralName.rfc822Name, "the email address " + SafeText.quote(address), steps);
  }

  boolean isComparable() {
    return steps != null;
  }

  /** A URI with no host name, or an otherName, is well-formed; it only cannot be compared. */
  boolean isIllFormed() {
    return steps == null
        && (form == GeneralName.dNSName
            || form == GeneralName.rfc822Name
            || form == GeneralName.iPAddress);
  }

  @Override
  public String toString() {
    return shown;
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

  static @Nullable List<String> addressSteps(byte[] address) {
    if (address.length != 4 && address.length != 16) {
      return null;
    }
    List<String> steps = new ArrayList<>(List.of(address.length == 4 ? "IPv4" : "IPv6"));
    for (int bit = 0; bit < address.length * Byte.SIZE; bit++) {
      steps.add((address[bit / Byte.SIZE] & (0x80 >> (bit % Byte.SIZE))) == 0 ? "0" : "1");
    }
    return steps;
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

  private static ConstrainedName ofDirectory(X500Name name) {
    try {
      DistinguishedName parsed = DistinguishedName.of(name);
      List<String> steps = parsed.rdns().stream().map(ConstrainedName::comparable).toList();
      String shown = "the name " + SafeText.quote(parsed.layOut(each -> each.value()));
      return new ConstrainedName(GeneralName.directoryName, shown, steps);
    } catch (IOException | RuntimeException e) {
      return new ConstrainedName(GeneralName.directoryName, "an unreadable directory name", null);
    }
  }

  /** RFC 4518: string type, letter case, Unicode form and runs of spaces make no difference. */
  private static String comparable(List<DistinguishedName.Attribute> rdn) {
    List<String> members = new ArrayList<>();
    for (DistinguishedName.Attribute member : rdn) {
      String value = IGNORABLE.matcher(member.value()).replaceAll("");
      value = Normalizer.normalize(value, Normalizer.Form.NFKC);
      value = SPACES.matcher(value).replaceAll(" ").strip();
      value = value.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
      members.add(member.oid() + (member.isText() ? "=" : "#") + value.length() + ":" + value);
    }
    Collections.sort(members);
    return String.join("+", members);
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
      return SafeText.quote(HexFormat.ofDelimiter(":").formatHex(address));
    }
    return "%s.%s.%s.%s"
        .formatted(address[0] & 0xff, address[1] & 0xff, address[2] & 0xff, address[3] & 0xff);
  }
}
