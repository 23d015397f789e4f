package dev.certrealm.internal.tokens;

import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.input.Documents;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Json;
import dev.certrealm.internal.input.Node;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.path.DelegatedBy;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The JSON that a database row keeps of a token. It is part of the schema's version. */
final class TokenContent {
  private TokenContent() {}

  static String write(StoredToken token) {
    DelegatedBy delegator = Objects.requireNonNull(token.request().delegatedBy());
    Map<String, Object> content = new LinkedHashMap<>();
    content.put("principal", token.principal());
    content.put("realm", token.realm());
    content.put("delegated_by_user", delegator.user());
    content.put("delegated_by_realm", delegator.realm());
    content.put(
        "chain",
        IntStream.range(0, token.request().size())
            .mapToObj(i -> Base64.getEncoder().encodeToString(token.request().der(i)))
            .toList());
    return Json.write(content);
  }

  static StoredToken read(String hash, long expiresAtMillis, String json) {
    try {
      Map<String, Node> fields =
          ((Node.Mapping) Documents.parseJson(json))
              .entries().stream().collect(Collectors.toMap(Node.Entry::key, Node.Entry::value));
      List<byte[]> chain =
          ((Node.Sequence) Objects.requireNonNull(fields.get("chain")))
              .items().stream().map(item -> Base64.getDecoder().decode(text(item))).toList();
      return new StoredToken(
          hash,
          text(fields.get("principal")),
          text(fields.get("realm")),
          ClientRequest.ofDer(chain)
              .passedOn(
                  new DelegatedBy(
                      text(fields.get("delegated_by_user")),
                      text(fields.get("delegated_by_realm")),
                      false)),
          expiresAtMillis);
    } catch (InputException | FaultException | RuntimeException e) {
      throw TokenStorage.failure("a row of certrealm_tokens is damaged; delete it", e);
    }
  }

  private static String text(@Nullable Node node) {
    return ((Node.Scalar) Objects.requireNonNull(node)).text();
  }
}
