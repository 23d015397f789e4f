package dev.certrealm.revocation;

import dev.certrealm.x509.DistinguishedName;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1String;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.DistributionPointName;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;

/** Turns names into strings that are equal where RFC 5280, section 7, has the names match. */
final class Names {
  private static final Pattern SCHEME_AND_HOST = Pattern.compile("^[^:/]*://[^/]*");

  private Names() {}

  static String of(DistinguishedName name) {
    return "directory " + name.comparable();
  }

  static Set<String> of(GeneralNames names) {
    return Arrays.stream(names.getNames()).map(Names::of).collect(Collectors.toUnmodifiableSet());
  }

  /** A point's name may be relative to that of its CRL's issuer (RFC 5280, 4.2.1.13). */
  static Set<String> of(DistributionPointName name, Collection<DistinguishedName> crlIssuers) {
    if (name.getType() == DistributionPointName.FULL_NAME) {
      return of(GeneralNames.getInstance(name.getName()));
    }
    Set<String> names = new HashSet<>();
    for (DistinguishedName issuer : crlIssuers) {
      RDN[] base = X500Name.getInstance(issuer.encoded()).getRDNs();
      RDN[] whole = Arrays.copyOf(base, base.length + 1);
      whole[base.length] = RDN.getInstance(name.getName());
      names.add(of(directory(new X500Name(whole))));
    }
    return Set.copyOf(names);
  }

  private static String of(GeneralName name) {
    return switch (name.getTagNo()) {
      case GeneralName.directoryName -> of(directory(name.getName()));
      case GeneralName.uniformResourceIdentifier ->
          "uri "
              + SCHEME_AND_HOST
                  .matcher(((ASN1String) name.getName()).getString())
                  .replaceFirst(
                      start -> Matcher.quoteReplacement(start.group().toLowerCase(Locale.ROOT)));
      default -> "other " + Base64.getEncoder().encodeToString(der(name));
    };
  }

  static DistinguishedName directory(ASN1Encodable name) {
    try {
      return DistinguishedName.of(der(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<String> uris(GeneralName... names) {
    return Arrays.stream(names)
        .filter(name -> name.getTagNo() == GeneralName.uniformResourceIdentifier)
        .map(name -> ((ASN1String) name.getName()).getString())
        .toList();
  }

  private static byte[] der(ASN1Encodable value) {
    try {
      return value.toASN1Primitive().getEncoded(ASN1Encoding.DER);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
