package dev.certrealm.internal.tokens;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.TokenStore;
import dev.certrealm.delegation.TokenStoreException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemoryTokenStoreTest extends TokenStoreContract {
  private final TokenStore store = TokenStore.inMemory(3);

  @Override
  TokenStore store() {
    return store;
  }

  @Test
  void fullStoreRefusesUntilATokenEndsOrExpires() {
    Delegation delegation = replica();
    List<String> tokens = Stream.generate(() -> tokenFor(delegation, "CN=bob")).limit(3).toList();

    assertThatThrownBy(() -> tokenFor(delegation, "CN=eve"))
        .isInstanceOf(TokenStoreException.class)
        .hasMessageContaining("full");
    tokens.forEach(token -> assertThat(delegation.authenticateToken(token)).isAuthenticated());

    delegation.endToken(tokens.get(0));
    assertThat(tokenFor(delegation, "CN=eve")).isNotEmpty();
    clock.advance(Duration.ofMinutes(20));
    assertThat(Stream.generate(() -> tokenFor(delegation, "CN=eve")).limit(3)).hasSize(3);
  }

  @Test
  void largeChainTakesTheRoomOfSeveral() {
    List<X509Certificate> large =
        ca.client("CN=bob").extension("1.2.3", false, new byte[25_000]).issue().chain();

    assertThatThrownBy(() -> replica().issueToken(KIBANA, large))
        .isInstanceOf(TokenStoreException.class);
  }
}
