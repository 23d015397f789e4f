package dev.certrealm.internal.status;

import static dev.certrealm.internal.cert.DerValue.CONSTRUCTED_FIELD;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;
import static dev.certrealm.internal.cert.DerValue.SET;

import dev.certrealm.internal.cert.DerOutput;
import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.GeneralName;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Turns names into strings that are equal where RFC 5280, section 7, has the names match. */
public final class Names {
  static final int FULL_NAME = CONSTRUCTED_FIELD;
  private static final int RELATIVE_NAME = CONSTRUCTED_FIELD + 1;

  private Names() {}

  public static String of(DistinguishedName name) {
    return "directory " + name.comparable();
  }

  /** Takes the members of a GeneralNames. */
  public static Set<String> of(List<DerValue> names) throws IOException {
    Set<String> all = new HashSet<>();
    for (DerValue name : names) {
      all.add(of(name));
    }
    return Set.copyOf(all);
  }

  private static String of(DerValue encoded) throws IOException {
    GeneralName name = GeneralName.of(encoded);
    if (name instanceof GeneralName.Directory directory) {
      return of(directory.name());
    }
    return uriIn(name)
        .map(uri -> "uri " + NormalUri.of(uri))
        .orElseGet(() -> "other " + Base64.getEncoder().encodeToString(encoded.encoded()));
  }

  /** A point's name may be relative to that of its CRL's issuer (RFC 5280, 4.2.1.13). */
  public static Set<String> ofPoint(DerValue name, Collection<DistinguishedName> crlIssuers)
      throws IOException {
    if (name.tag() == FULL_NAME) {
      return of(name.children(FULL_NAME));
    }
    name.requireTag(RELATIVE_NAME);
    Set<String> names = new HashSet<>();
    for (DistinguishedName issuer : crlIssuers) {
      ByteArrayOutputStream rdns = new ByteArrayOutputStream();
      rdns.writeBytes(DerValue.of(issuer.encoded()).content());
      rdns.writeBytes(DerOutput.encode(SET, name.content()));
      names.add(of(DistinguishedName.of(DerOutput.encode(SEQUENCE, rdns.toByteArray()))));
    }
    return Set.copyOf(names);
  }

  static List<DistinguishedName> directories(List<DerValue> names) throws IOException {
    List<DistinguishedName> directories = new ArrayList<>();
    for (DerValue name : names) {
      if (GeneralName.of(name) instanceof GeneralName.Directory directory) {
        directories.add(directory.name());
      }
    }
    return List.copyOf(directories);
  }

  static List<String> uris(List<DerValue> names) throws IOException {
    List<String> uris = new ArrayList<>();
    for (DerValue name : names) {
      uriIn(GeneralName.of(name)).ifPresent(uris::add);
    }
    return List.copyOf(uris);
  }

  private static Optional<String> uriIn(GeneralName name) {
    return name instanceof GeneralName.Text text && text.form() == GeneralName.TextForm.URI
        ? Optional.of(text.value())
        : Optional.empty();
  }
}
