package dev.certrealm.x509;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Provider;
import java.security.PublicKey;
import java.security.spec.X509EncodedKeySpec;

/** A public key as one provider has it, or as it was if the provider has no form for it. */
record ProvidersKey(Provider provider, PublicKey key) {
  static ProvidersKey of(PublicKey key, Provider provider) {
    try {
      KeyFactory factory = KeyFactory.getInstance(key.getAlgorithm(), provider);
      return new ProvidersKey(
          provider, factory.generatePublic(new X509EncodedKeySpec(key.getEncoded())));
    } catch (GeneralSecurityException | RuntimeException e) {
      return new ProvidersKey(provider, key);
    }
  }

  @SuppressWarnings("ReferenceEquality") // A provider's equals compares thousands of properties.
  boolean isOf(Provider other) {
    return provider == other;
  }
}
