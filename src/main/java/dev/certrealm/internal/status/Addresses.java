package dev.certrealm.internal.status;

import dev.certrealm.internal.diagnostics.SafeText;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;

/**
 * The addresses in a certificate that can be fetched from.
 *
 * @param passedOver says of each other one why not
 */
public record Addresses(List<URI> usable, List<String> passedOver) {
  private static final int MOST = 8;
  private static final int LAST_PORT = 65_535;

  public static Addresses of(List<String> given) {
    List<URI> usable = new ArrayList<>();
    List<String> passedOver = new ArrayList<>();
    for (String text : new LinkedHashSet<>(given)) {
      Optional<URI> uri = parse(text);
      if (uri.isEmpty()) {
        passedOver.add(show(text) + " is passed over, as it is not a plain HTTP address");
      } else if (usable.size() == MOST) {
        passedOver.add(show(text) + " is past the limit of " + MOST + " addresses");
      } else {
        usable.add(uri.get());
      }
    }
    return new Addresses(usable, passedOver);
  }

  public static Addresses in(List<CrlPoint> points) {
    return of(points.stream().flatMap(point -> point.uris().stream()).toList());
  }

  /** Microsoft's CAs put their own name in the path, spaces and all. */
  public static Optional<URI> parse(String text) {
    try {
      URI uri = new URI(text.strip().replace(" ", "%20"));
      boolean isHttp =
          "http".equalsIgnoreCase(uri.getScheme()) || "https".equalsIgnoreCase(uri.getScheme());
      return isHttp
              && uri.getHost() != null
              && uri.getRawUserInfo() == null
              && uri.getPort() <= LAST_PORT
          ? Optional.of(uri)
          : Optional.empty();
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  /** Leaves out the user and the query, either of which may be a secret. */
  public static String show(Object address) {
    return SafeText.quote(withoutSecrets(address));
  }

  public static String withoutSecrets(Object address) {
    return address.toString().replaceFirst("//[^/]*@", "//").replaceFirst("(?s)\\?.*", "");
  }
}
