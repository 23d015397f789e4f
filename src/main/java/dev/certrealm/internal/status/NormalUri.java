package dev.certrealm.internal.status;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a URI in the one form by which RFC 5280, 7.4, compares it. */
final class NormalUri {
  private static final Pattern PARTS =
      Pattern.compile("([^:/?#]+://[^/?#]*)([^?#]*)(.*)", Pattern.DOTALL);
  private static final Pattern DEFAULT_PORT =
      Pattern.compile("http:.*:80|https:.*:443|ldap:.*:389|.*:");
  private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");
  // Microsoft's CAs write a space as it is in one place, and escaped in another.
  private static final Pattern NEEDS_NO_ESCAPE = Pattern.compile("[\\w.~ -]");

  private NormalUri() {}

  static String of(String uri) {
    String text = ESCAPE.matcher(uri).replaceAll(NormalUri::normalEscape);
    Matcher parts = PARTS.matcher(text);
    if (!parts.matches()) {
      return text;
    }
    String server = parts.group(1).toLowerCase(Locale.ROOT);
    Matcher port = DEFAULT_PORT.matcher(server);
    return (port.matches() ? server.substring(0, server.lastIndexOf(':')) : server)
        + withoutDotSegments(parts.group(2))
        + parts.group(3);
  }

  private static String normalEscape(MatchResult escape) {
    String meant = Character.toString(HexFormat.fromHexDigits(escape.group(1)));
    return NEEDS_NO_ESCAPE.matcher(meant).matches()
        ? meant
        : escape.group().toUpperCase(Locale.ROOT);
  }

  private static String withoutDotSegments(String path) {
    Deque<String> kept = new ArrayDeque<>();
    String[] segments = path.split("/", -1);
    for (int i = 1; i < segments.length; i++) {
      if (segments[i].equals("..")) {
        kept.pollLast();
      }
      if (!segments[i].equals(".") && !segments[i].equals("..")) {
        kept.add(segments[i]);
      } else if (i == segments.length - 1) {
        kept.add("");
      }
    }
    return "/" + String.join("/", kept);
  }
}
