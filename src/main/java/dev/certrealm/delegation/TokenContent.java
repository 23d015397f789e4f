package dev.certrealm.delegation;

import dev.certrealm.Voucher;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.input.Documents;
import dev.certrealm.input.InputException;
import dev.certrealm.input.Json;
import dev.certrealm.input.Node;
import dev.certrealm.trust.SentChain;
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
    Map<String, Object> content = new LinkedHashMap<>();
    content.put("principal", token.principal());
    content.put("realm", token.realm());
    content.put("delegated_by_user", token.delegator().user());
    content.put("delegated_by_realm", token.delegator().realm());
    content.put(
        "chain",
        IntStream.range(0, token.chain().size())
            .mapToObj(i -> Base64.getEncoder().encodeToString(token.chain().der(i)))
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
          new Voucher(
              text(fields.get("delegated_by_user")), text(fields.get("delegated_by_realm")), false),
          SentChain.ofDer(chain),
          expiresAtMillis);
    } catch (InputException | FaultException | RuntimeException e) {
      throw new TokenStoreException("a row of certrealm_tokens is damaged; delete it", e);
    }
  }

  private static String text(@Nullable Node node) {
    return ((Node.Scalar) Objects.requireNonNull(node)).text();
  }
}
