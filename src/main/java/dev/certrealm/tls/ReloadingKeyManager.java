package dev.certrealm.tls;

import java.net.Socket;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/**
 * Presents the keys in force. A handshake asks for an alias, then its key, then its chain, and a
 * reload may come between. So an alias names the load that it is from, and the load before the
 * present one still answers.
 */
final class ReloadingKeyManager extends X509ExtendedKeyManager {
  private final Supplier<Material> material;
  private long loads;
  private Load current;
  private Load previous;

  ReloadingKeyManager(Supplier<Material> material) {
    this.material = material;
    this.current = new Load("0:", keysInForce());
    this.previous = current;
  }

  private X509ExtendedKeyManager keysInForce() {
    return material.get().keyManagers().stream()
        .filter(X509ExtendedKeyManager.class::isInstance)
        .map(X509ExtendedKeyManager.class::cast)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("keystore.algorithm has no X.509 manager"));
  }

  private synchronized Load current() {
    X509ExtendedKeyManager keys = keysInForce();
    if (!keys.equals(current.keys())) {
      previous = current;
      current = new Load(++loads + ":", keys);
    }
    return current;
  }

  private @Nullable String choose(Function<X509ExtendedKeyManager, @Nullable String> choice) {
    Load load = current();
    String alias = choice.apply(load.keys());
    return alias == null ? null : load.prefix() + alias;
  }

  private String @Nullable [] list(Function<X509ExtendedKeyManager, String @Nullable []> listing) {
    Load load = current();
    String[] aliases = listing.apply(load.keys());
    return aliases == null
        ? null
        : Stream.of(aliases).map(alias -> load.prefix() + alias).toArray(String[]::new);
  }

  private synchronized <T> @Nullable T find(
      @Nullable String alias, BiFunction<X509ExtendedKeyManager, String, @Nullable T> part) {
    for (Load load : new Load[] {current, previous}) {
      if (alias != null && alias.startsWith(load.prefix())) {
        return part.apply(load.keys(), alias.substring(load.prefix().length()));
      }
    }
    return null;
  }

  @Override
  public @Nullable PrivateKey getPrivateKey(@Nullable String alias) {
    return find(alias, X509ExtendedKeyManager::getPrivateKey);
  }

  @Override
  public X509Certificate @Nullable [] getCertificateChain(@Nullable String alias) {
    return find(alias, X509ExtendedKeyManager::getCertificateChain);
  }

  @Override
  public String @Nullable [] getClientAliases(String keyType, Principal[] issuers) {
    return list(keys -> keys.getClientAliases(keyType, issuers));
  }

  @Override
  public String @Nullable [] getServerAliases(String keyType, Principal[] issuers) {
    return list(keys -> keys.getServerAliases(keyType, issuers));
  }

  @Override
  public @Nullable String chooseClientAlias(String[] types, Principal[] issuers, Socket socket) {
    return choose(keys -> keys.chooseClientAlias(types, issuers, socket));
  }

  @Override
  public @Nullable String chooseServerAlias(String type, Principal[] issuers, Socket socket) {
    return choose(keys -> keys.chooseServerAlias(type, issuers, socket));
  }

  @Override
  public @Nullable String chooseEngineClientAlias(
      String[] types, Principal[] issuers, SSLEngine engine) {
    return choose(keys -> keys.chooseEngineClientAlias(types, issuers, engine));
  }

  @Override
  public @Nullable String chooseEngineServerAlias(
      String type, Principal[] issuers, SSLEngine engine) {
    return choose(keys -> keys.chooseEngineServerAlias(type, issuers, engine));
  }

  private record Load(String prefix, X509ExtendedKeyManager keys) {}
}
