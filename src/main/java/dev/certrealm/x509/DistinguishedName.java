package dev.certrealm.x509;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.diagnostics.Internal;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.BERTags;
import org.bouncycastle.asn1.x500.X500Name;
import org.jspecify.annotations.Nullable;

/**
 * A distinguished name as structure, so that no text inside a value can pass for more of it.
 *
 * @param rdns in the order of the DER, which is the reverse of the printed one
 */
@Internal
public record DistinguishedName(List<List<Attribute>> rdns) {
  private static final Charset UTF_32BE = Charset.forName("UTF-32BE");

  /** Reads a name from its ASN.1 form. */
  public static DistinguishedName of(X500Name name) throws IOException {
    return of(DerValue.of(name.getEncoded(ASN1Encoding.DL)));
  }

  static DistinguishedName of(DerValue name) throws IOException {
    List<List<Attribute>> rdns = new ArrayList<>();
    for (DerValue rdn : name.children(CertificateFields.SEQUENCE)) {
      List<Attribute> members = new ArrayList<>();
      for (DerValue member : rdn.children(BERTags.CONSTRUCTED | BERTags.SET)) {
        List<DerValue> typeAndValue = member.children(CertificateFields.SEQUENCE);
        if (typeAndValue.size() != 2) {
          throw new IOException("an attribute of a name is not a type and a value");
        }
        members.add(Attribute.of(typeAndValue.get(0).oid().getId(), typeAndValue.get(1)));
      }
      // RFC 5280, 4.1.2.4. An empty one would shift the name out of an excluded subtree.
      if (members.isEmpty()) {
        throw new IOException("a name has an RDN with no attribute");
      }
      rdns.add(List.copyOf(members));
    }
    return new DistinguishedName(List.copyOf(rdns));
  }

  /** Returns the attributes of one type, the most specific last. */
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

  /** Tells whether every value is text. */
  public boolean isAllText() {
    for (List<Attribute> rdn : rdns) {
      for (Attribute member : rdn) {
        if (!member.isText()) {
          return false;
        }
      }
    }
    return true;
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

  /**
   * One attribute of a name.
   *
   * @param value the text or, where it is none, the DER in hexadecimal
   * @param isText false for other ASN.1 types, and for strings that break their own encoding
   */
  @Internal
  public record Attribute(String oid, String value, boolean isText) {
    /** Decodes a value of any ASN.1 type. */
    public static Attribute of(String oid, ASN1Encodable value) throws IOException {
      return of(oid, DerValue.of(value.toASN1Primitive().getEncoded(ASN1Encoding.DER)));
    }

    private static Attribute of(String oid, DerValue value) {
      String text = textOf(value);
      return text != null
          ? new Attribute(oid, text, true)
          : new Attribute(oid, HexFormat.of().formatHex(value.encoded()), false);
    }

    private static @Nullable String textOf(DerValue value) {
      Charset charset =
          switch (value.tag()) {
            case BERTags.UTF8_STRING -> UTF_8;
            case BERTags.BMP_STRING -> UTF_16BE;
            case BERTags.UNIVERSAL_STRING -> UTF_32BE;
            case BERTags.PRINTABLE_STRING,
                BERTags.IA5_STRING,
                BERTags.T61_STRING,
                BERTags.NUMERIC_STRING,
                BERTags.VISIBLE_STRING,
                BERTags.GENERAL_STRING,
                BERTags.GRAPHIC_STRING,
                BERTags.VIDEOTEX_STRING ->
                ISO_8859_1;
            default -> null;
          };
      if (charset == null) {
        return null;
      }
      byte[] content = value.content();
      // Bytes that break the encoding do not come back, nor does UTF-32's leading byte-order mark.
      String text = new String(content, charset);
      return Arrays.equals(text.getBytes(charset), content) ? text : null;
    }
  }
}
