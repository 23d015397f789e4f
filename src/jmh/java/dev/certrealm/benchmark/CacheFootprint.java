package dev.certrealm.benchmark;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.roles.RoleRule;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCertificate;
import java.lang.ref.Reference;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Measures the heap that each cached user takes, and that its decoded certificate would. */
final class CacheFootprint {
  private static final int USERS = 10_000;

  private CacheFootprint() {}

  /** Returns the bytes for a user in the cache, then for a certificate that the JDK has decoded. */
  static double[] measure() throws CertificateException {
    Population population = new Population(KeyType.RSA_2048);
    TestCertificate keyHolder =
        population.issuer.client("CN=first").keyType(KeyType.RSA_2048).issue();
    PkiAuthenticator authenticator =
        population.root.authenticator(
            population.root.realm("staff").roleRule("all", RoleRule.all(), "staff"));
    List<X509Certificate> decoded = new ArrayList<>();
    for (int i = 0; i < USERS; i++) {
      TestCertificate client = population.client(i, keyHolder);
      // Read, so that it is worked out and counted.
      Objects.requireNonNull(
          Population.accepted(authenticator.authenticate(client.chain())).metadata().get("pki_dn"));
      decoded.add(client.certificate());
    }
    // Pushes these users out of the CertificateFactory's own cache.
    for (int i = 0; i < USERS; i++) {
      population.nextChain();
    }
    long withBoth = Heap.used();
    decoded.clear();
    long withCache = Heap.used();
    if (authenticator.cacheStats().size() != USERS) {
      throw new IllegalStateException(authenticator.cacheStats().toString());
    }
    authenticator.clearCache();
    long withNeither;
    try {
      withNeither = Heap.used();
    } finally {
      Reference.reachabilityFence(List.of(authenticator, population, decoded));
    }
    return new double[] {
      (withCache - withNeither) / (double) USERS, (withBoth - withCache) / (double) USERS
    };
  }
}
