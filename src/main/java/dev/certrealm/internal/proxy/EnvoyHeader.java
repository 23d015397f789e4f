package dev.certrealm.internal.proxy;

import dev.certrealm.internal.cert.GeneralName.TextForm;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.Sha256;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.proxy.HeaderCodec.DamagedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Envoy's {@code x-forwarded-client-cert}: an element for each hop, the nearest last.
 *
 * <p>Envoy writes any {@code By}, always {@code Hash}, then {@code Cert} and {@code Chain} in
 * quotes, and only then the caller's names. It copies each {@code URI} and {@code DNS} from the
 * certificate byte for byte, so the header alone cannot show where one ends. Such a value is read
 * up to what could start a pair or a hop, and the certificate must show that this was no part of a
 * name.
 *
 * <p>Skipping each name as its certificate spells it would be unsafe. Where Envoy appends, a client
 * can send an element of its own, with a name that covers the true element after it.
 */
final class EnvoyHeader {
  private static final Set<String> CERTIFICATE_KEYS = Set.of("cert", "chain", "hash");
  private static final String KEY = "[ \\t]*+([a-z][a-z0-9_-]*+)=";
  private static final String NEXT_HOP = ",[ \\t]*+(?:by|hash|cert|chain)=";

  private static final Pattern PAIR_START = ignoringCase(KEY);
  private static final Pattern UNQUOTED_END = ignoringCase("\"|;" + KEY + "|" + NEXT_HOP + "|\\z");

  // A server on the way may drop a control character, or take it for the end of a header.
  private static final Pattern MISLEADING_NAME = ignoringCase("[\"\\p{Cntrl}]|" + NEXT_HOP);
  private static final Pattern NOT_ASCII = Pattern.compile("\\P{ASCII}");

  // A Subject cannot hold this, since Envoy escapes each semicolon there.
  private static final Pattern HOP_IN_QUOTES = ignoringCase("hash=\\p{XDigit}{64};(?:uri|dns)=");

  private final String text;
  private int at;

  private EnvoyHeader(String text) {
    this.text = text;
  }

  /**
   * Returns the chain of one hop, counted from 1 for the nearest; nothing if there is no such hop.
   */
  static List<byte[]> chainOf(String value, int hop) throws DamagedException, FaultException {
    List<Element> elements = new EnvoyHeader(value).elements();
    int chosen = elements.size() - hop;
    for (int i = 0; i < elements.size() - 1; i++) {
      Element element = elements.get(i);
      // Istio's sidecars omit the certificate. Their callers are proxies, whose word counts anyway.
      if (element.hasRawNames && (i < chosen || element.hasCertificate())) {
        requireHarmlessNames(element);
      }
    }
    return chosen < 0 ? List.of() : elements.get(chosen).chain();
  }

  /** Makes sure that the next element is not the rest of a name in this one. */
  private static void requireHarmlessNames(Element element)
      throws DamagedException, FaultException {
    ParsedCertificate caller = ParsedCertificate.of(element.chain().get(0));
    for (TextForm form : List.of(TextForm.URI, TextForm.DNS)) {
      for (String name : caller.alternativeNames(form)) {
        if (MISLEADING_NAME.matcher(NOT_ASCII.matcher(name).replaceAll("")).find()) {
          throw new DamagedException(
              "a certificate in it has a name that reads as part of the header");
        }
      }
    }
  }

  private List<Element> elements() throws DamagedException {
    List<Element> elements = new ArrayList<>();
    do {
      Element element = new Element();
      do {
        String key = key();
        boolean isQuoted = skip('"');
        element.add(key, isQuoted ? quoted() : unquoted(), isQuoted);
      } while (skip(';'));
      elements.add(element);
    } while (skip(','));
    if (at < text.length()) {
      throw new DamagedException("a quote stands inside a value");
    }
    return elements;
  }

  private String key() throws DamagedException {
    Matcher key = PAIR_START.matcher(text).region(at, text.length());
    if (!key.lookingAt()) {
      throw new DamagedException("it is not key=value pairs");
    }
    at = key.end();
    return key.group(1).toLowerCase(Locale.ROOT);
  }

  private String quoted() throws DamagedException {
    int start = at;
    while (at < text.length() && text.charAt(at) != '"') {
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
    if (!skip('"')) {
      throw new DamagedException("a quote is never closed");
    }
    String value = text.substring(start, at - 1);
    if (value.indexOf(';') >= 0 && HOP_IN_QUOTES.matcher(value).find()) {
      throw new DamagedException("a hop stands inside quotes");
    }
    return value;
  }

  private String unquoted() {
    int start = at;
    Matcher end = UNQUOTED_END.matcher(text);
    at = end.find(start) ? end.start() : text.length();
    return text.substring(start, at);
  }

  private boolean skip(char expected) {
    boolean isThere = at < text.length() && text.charAt(at) == expected;
    at += isThere ? 1 : 0;
    return isThere;
  }

  private static Pattern ignoringCase(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }

  /** What one proxy says of its caller. */
  private static final class Element {
    private final Map<String, String> values = new HashMap<>();
    private boolean hasRawNames;

    void add(String key, String value, boolean isQuoted) throws DamagedException {
      if (!CERTIFICATE_KEYS.contains(key)) {
        // By is the proxy's own name. Envoy quotes the Subject alone, so any other quote is the
        // caller's.
        hasRawNames |= !key.equals("by") && !(isQuoted && key.equals("subject"));
      } else if (values.put(key, value) != null) {
        throw new DamagedException("one hop has two values for " + key);
      }
    }

    boolean hasCertificate() {
      return values.containsKey("cert") || values.containsKey("chain");
    }

    List<byte[]> chain() throws DamagedException {
      List<byte[]> leaf = HeaderCodec.pem(values.getOrDefault("cert", ""));
      List<byte[]> chain =
          values.containsKey("chain") ? HeaderCodec.pem(values.get("chain")) : leaf;
      String hash = values.get("hash");
      if (chain.isEmpty() && leaf.isEmpty()) {
        // Envoy adds an element only for a client with a certificate, so this does not mean "none".
        throw new DamagedException(
            "the client's hop, or one before it, has no Cert or Chain, which"
                + " set_current_client_cert_details turns on");
      } else if (chain.isEmpty()
          || leaf.size() > 1
          || (leaf.size() == 1 && !Arrays.equals(leaf.get(0), chain.get(0)))) {
        throw new DamagedException("its Cert is not the first of its Chain");
      } else if (hash != null && !hash.equalsIgnoreCase(Sha256.hex(chain.get(0)))) {
        throw new DamagedException("its Hash is not that of its certificate");
      }
      return chain;
    }
  }
}
