package dev.certrealm.internal.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.certrealm.internal.cert.Sha256;
import dev.certrealm.internal.proxy.HeaderCodec.DamagedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Envoy's {@code x-forwarded-client-cert}: an element for each hop, the nearest last. */
final class EnvoyHeader {
  private static final Set<String> SINGLE_KEYS = Set.of("cert", "chain", "hash");

  // FORGED_PAIR must find every spelling of those two keys that KEY lets in.
  private static final Pattern KEY = Pattern.compile("[ \\t]*+[A-Za-z][A-Za-z0-9_-]*+");
  private static final Pattern FORGED_PAIR = Pattern.compile("(?i)[,;][ \\t]*+(cert|chain)=");

  private final String text;
  private int at;

  private EnvoyHeader(String text) {
    this.text = text;
  }

  /**
   * Returns the chain of one hop, counted from 1 for the nearest; nothing if there is no such hop.
   */
  static List<byte[]> chainOf(String value, int hop) throws DamagedException {
    List<Map<String, String>> elements = new EnvoyHeader(value).elements();
    if (elements.size() > 1) {
      for (Map<String, String> element : elements) {
        requireNoForgedPair(element);
      }
    }
    return hop > elements.size() ? List.of() : chainIn(elements.get(elements.size() - hop));
  }

  /** Envoy writes alternative names unquoted, so one with a comma can forge a further hop. */
  private static void requireNoForgedPair(Map<String, String> element) throws DamagedException {
    for (byte[] der :
        HeaderCodec.pem(element.getOrDefault("cert", element.getOrDefault("chain", "")))) {
      if (FORGED_PAIR.matcher(new String(der, ISO_8859_1)).find()) {
        throw new DamagedException(
            "a certificate in it has a name that reads as part of the header");
      }
    }
  }

  private static List<byte[]> chainIn(Map<String, String> element) throws DamagedException {
    List<byte[]> leaf = HeaderCodec.pem(element.getOrDefault("cert", ""));
    List<byte[]> chain =
        element.containsKey("chain") ? HeaderCodec.pem(element.get("chain")) : leaf;
    String hash = element.get("hash");
    if (chain.isEmpty() && leaf.isEmpty()) {
      // Envoy adds an element only for a client with a certificate, so this does not mean "none".
      throw new DamagedException(
          "the hop has no Cert or Chain, which set_current_client_cert_details turns on");
    } else if (chain.isEmpty()
        || leaf.size() > 1
        || (leaf.size() == 1 && !Arrays.equals(leaf.get(0), chain.get(0)))) {
      throw new DamagedException("its Cert is not the first of its Chain");
    } else if (hash != null && !hash.equalsIgnoreCase(Sha256.hex(chain.get(0)))) {
      throw new DamagedException("its Hash is not that of its certificate");
    }
    return chain;
  }

  private List<Map<String, String>> elements() throws DamagedException {
    List<Map<String, String>> elements = new ArrayList<>();
    Map<String, String> element = new HashMap<>();
    while (true) {
      String key = key();
      String value = skip('"') ? quoted() : upTo(",;\"");
      if (SINGLE_KEYS.contains(key) && element.put(key, value) != null) {
        throw new DamagedException("one hop has two values for " + key);
      }
      if (skip(';')) {
        continue;
      }
      elements.add(element);
      element = new HashMap<>();
      if (at == text.length()) {
        return elements;
      } else if (!skip(',')) {
        throw new DamagedException("a quote stands inside a value");
      }
    }
  }

  private String key() throws DamagedException {
    String key = upTo("=");
    if (!KEY.matcher(key).matches() || !skip('=')) {
      throw new DamagedException("it is not key=value pairs");
    }
    return key.strip().toLowerCase(Locale.ROOT);
  }

  private String quoted() throws DamagedException {
    int start = at;
    while (at < text.length() && text.charAt(at) != '"') {
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
    if (!skip('"')) {
      throw new DamagedException("a quote is never closed");
    }
    return text.substring(start, at - 1);
  }

  private String upTo(String stops) {
    int start = at;
    while (at < text.length() && stops.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return text.substring(start, at);
  }

  private boolean skip(char expected) {
    boolean isThere = at < text.length() && text.charAt(at) == expected;
    at += isThere ? 1 : 0;
    return isThere;
  }
}
