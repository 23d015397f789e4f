package dev.certrealm.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.Authenticated;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.path.HeldCertificate;
import dev.certrealm.internal.realm.Authenticator;
import dev.certrealm.internal.realm.Login;
import dev.certrealm.internal.realm.Monitored;
import dev.certrealm.internal.realm.Realm;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The routes for {@code operator.allowed_roles}, in Elasticsearch's form. */
record OperatorRoutes(
    Authenticator authenticator, Monitored monitored, Callers callers, Set<String> allowedRoles) {
  static final Pattern CLEAR_CACHE = Pattern.compile("/_security/realm/([^/]+)/_clear_cache/?");

  private static final Logger LOG = LoggerFactory.getLogger(PkiHandler.class);
  private static final String NODE = "certrealm";
  // Elasticsearch takes either for every realm, and for every user.
  private static final Set<String> ALL = Set.of("*", "_all");
  private static final DateTimeFormatter EXPIRY =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  PkiResponse clearCache(PkiRequest request) throws EarlyResponse {
    requireOperator(request);
    Set<String> names =
        new TreeSet<>(namesIn(CLEAR_CACHE.matcher(request.path()).replaceFirst("$1")));
    boolean isAll = names.removeAll(ALL);
    List<Realm> realms =
        monitored.realms().stream().filter(realm -> names.remove(realm.name()) || isAll).toList();
    if (!names.isEmpty()) {
      return PkiResponse.error(
          404,
          "resource_not_found_exception",
          "no realm is named " + SafeText.quote(names.iterator().next()));
    }
    String users = String.join(",", request.parameters("usernames"));
    boolean isEveryUser = users.isEmpty() || !Collections.disjoint(namesIn(users), ALL);
    for (Realm realm : realms) {
      if (isEveryUser) {
        authenticator.clearCache(realm);
      } else {
        namesIn(users).forEach(realm.cache()::clear);
        // A comma may also be a part of one name.
        realm.cache().clear(decode(users));
      }
    }
    Map<String, Object> body = new LinkedHashMap<>();
    body.put("_nodes", new TreeMap<>(Map.of("total", 1, "successful", 1, "failed", 0)));
    body.put("cluster_name", NODE);
    body.put("nodes", Map.of(NODE, Map.of("name", NODE)));
    return PkiResponse.of(200, body);
  }

  PkiResponse listCertificates(PkiRequest request) throws EarlyResponse {
    requireOperator(request);
    return PkiResponse.of(
        200,
        monitored
            .certificates()
            .flatMap(held -> Stream.ofNullable(held.file()).map(file -> describe(held, file)))
            .distinct()
            .toList());
  }

  /** Whoever holds a token, or may delegate, has not shown that they hold an operator's key. */
  private void requireOperator(PkiRequest request) throws EarlyResponse {
    Authenticated caller = callers.require(request);
    Login login = Login.of(caller);
    boolean isDelegated =
        !callers.tokensIn(request).isEmpty()
            || (login.delegatedBy() != null && !login.delegatedBy().isProxy());
    if (isDelegated || Collections.disjoint(login.ownRoles(), allowedRoles)) {
      String cause =
          isDelegated
              ? "a token's holder is no operator"
              : "the caller has none of operator.allowed_roles";
      LOG.info("Refused {} for {}: {}", request, SafeText.quote(caller.principal()), cause);
      throw new EarlyResponse(PkiResponse.error(403, "security_exception", cause));
    }
  }

  private static List<String> namesIn(String encoded) throws EarlyResponse {
    return List.of(decode(encoded).split(",", -1));
  }

  private static String decode(String encoded) throws EarlyResponse {
    try {
      return URLDecoder.decode(encoded, UTF_8);
    } catch (IllegalArgumentException e) {
      throw new EarlyResponse(
          PkiResponse.error(
              400, "illegal_argument_exception", "a % must be followed by two hex digits"));
    }
  }

  private static Map<String, @Nullable Object> describe(HeldCertificate held, Path file) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("path", file.toString());
    json.put("format", formatOf(file));
    json.put("alias", held.alias());
    json.put("subject_dn", held.certificate().getSubjectX500Principal().toString());
    json.put("issuer", held.certificate().getIssuerX500Principal().toString());
    json.put("serial_number", held.certificate().getSerialNumber().toString(16));
    json.put("has_private_key", held.use() == HeldCertificate.Use.OWN);
    json.put("expiry", EXPIRY.format(held.end()));
    return json;
  }

  /**
   * Goes by the file's first bytes, as loading does. Elasticsearch calls whatever is no store PEM.
   */
  private static String formatOf(Path file) {
    String start = "";
    if (Files.isRegularFile(file)) {
      try (InputStream in = Files.newInputStream(file)) {
        start = HexFormat.of().formatHex(in.readNBytes(9));
      } catch (IOException ignored) {
        // A file that has gone since it was loaded is reported as a failed reload.
      }
    }
    if (start.startsWith("feedfeed") || start.startsWith("cececece")) {
      return start.startsWith("f") ? "jks" : "jceks";
    }
    return start.matches("30(80|81..|82....|83......|84........)020103.*") ? "PKCS12" : "PEM";
  }
}
