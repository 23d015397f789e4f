package dev.certrealm.robustness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.x509.BouncyCastle;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertStore;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.bouncycastle.asn1.x509.KeyPurposeId;

class CertificateGraphTest {
  @Provide
  Arbitrary<Graph> graphs() {
    return Graph.any();
  }

  @Property(tries = 120, seed = "5280", edgeCases = EdgeCasesMode.NONE)
  void acceptedPathIsOneThatBouncyCastleBuilds(@ForAll("graphs") Graph graph) {
    List<X509Certificate> anchors = graph.anchors();
    // One for all the clients, so that it judges with its memory of CAs and rulings.
    PkiAuthenticator authenticator = graph.authenticator(anchors, 100);

    for (List<X509Certificate> sent : graph.chains()) {
      AuthenticationResult result = authenticator.authenticate(sent);
      Statistics.label("accepted").collect(result instanceof Authenticated);
      if (result instanceof Authenticated user) {
        List<X509Certificate> below = user.chain().subList(0, user.chain().size() - 1);
        X509Certificate anchor = user.chain().get(below.size());
        assertThat(anchor).isIn(anchors);
        assertThat(below).startsWith(sent.get(0)).isSubsetOf(sent);
        assertThatCode(() -> build(below, anchor, graph.requiresPolicy()))
            .doesNotThrowAnyException();
      } else {
        Statistics.label("reason").collect(((Rejected) result).reason());
      }
    }

    Statistics.label("accepted")
        .coverage(
            share ->
                Stream.of(true, false)
                    .forEach(outcome -> share.check(outcome).percentage(percent -> percent > 30)));
    Statistics.label("reason")
        .coverage(
            seen ->
                Stream.of(
                        Reason.UNTRUSTED_ISSUER,
                        Reason.EXPIRED,
                        Reason.NOT_YET_VALID,
                        Reason.NOT_A_CA,
                        Reason.PATH_TOO_LONG,
                        Reason.KEY_USAGE,
                        Reason.NAME_CONSTRAINT,
                        Reason.POLICY,
                        Reason.CRITICAL_EXTENSION)
                    .forEach(reason -> seen.check(reason).count(count -> count >= 3)));
  }

  @Property(tries = 40, seed = "5280", edgeCases = EdgeCasesMode.NONE)
  void neitherTheOrderOfHintsNorTheCacheChangesAnAnswer(
      @ForAll("graphs") Graph graph, @ForAll long order) {
    List<X509Certificate> anchors = graph.anchors();
    PkiAuthenticator cached = graph.authenticator(anchors, 100);
    Random random = new Random(order);
    int accepted = 0;

    for (List<X509Certificate> sent : graph.chains()) {
      List<X509Certificate> shuffled = new ArrayList<>(sent);
      Collections.shuffle(shuffled.subList(1, shuffled.size()), random);
      AuthenticationResult fresh = graph.authenticator(anchors, 0).authenticate(sent);

      assertThat(cached.authenticate(shuffled)).isEqualTo(fresh);
      assertThat(cached.authenticate(sent)).isEqualTo(fresh);
      assertThat(cached.authenticate(sent)).isEqualTo(fresh);
      accepted += fresh instanceof Authenticated ? 1 : 0;
      Statistics.collect(fresh instanceof Authenticated);
    }

    assertThat(cached.cacheStats().hits()).isGreaterThanOrEqualTo(accepted);
    Statistics.coverage(
        share ->
            Stream.of(true, false)
                .forEach(outcome -> share.check(outcome).percentage(percent -> percent > 25)));
  }

  private static void build(
      List<X509Certificate> path, X509Certificate anchor, boolean requiresPolicy)
      throws GeneralSecurityException, IOException {
    X509CertSelector client = new X509CertSelector();
    client.setCertificate(path.get(0));
    client.setKeyUsage(new boolean[] {true});
    client.setExtendedKeyUsage(Set.of(KeyPurposeId.id_kp_clientAuth.getId()));
    PKIXBuilderParameters parameters =
        new PKIXBuilderParameters(Set.of(new TrustAnchor(anchor, null)), client);
    parameters.addCertStore(
        CertStore.getInstance("Collection", new CollectionCertStoreParameters(path)));
    parameters.setDate(Date.from(Graph.CLOCK.instant()));
    parameters.setRevocationEnabled(false);
    parameters.setMaxPathLength(-1);
    if (requiresPolicy) {
      parameters.setInitialPolicies(Set.of(Graph.POLICY));
      parameters.setExplicitPolicyRequired(true);
    }
    CertPathBuilder.getInstance("PKIX", BouncyCastle.PROVIDER).build(parameters);
  }
}
