package dev.certrealm.robustness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.oracles.Comparison;
import dev.certrealm.oracles.Difference;
import dev.certrealm.oracles.Oracle;
import dev.certrealm.oracles.Question;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;

class CertificateGraphTest {
  @Provide
  Arbitrary<Graph> graphs() {
    return Graph.any();
  }

  @Property(tries = 120, seed = "5280", edgeCases = EdgeCasesMode.NONE)
  void weFindAPathWhereTheOraclesAcceptOne(@ForAll("graphs") Graph graph) {
    List<X509Certificate> anchors = graph.anchors();
    List<List<X509Certificate>> chains = graph.chains();
    // One for all the clients, so that it judges with its memory of CAs and signatures.
    PkiAuthenticator authenticator = graph.authenticator(anchors, 100);

    for (int client = 0; client < chains.size(); client++) {
      List<List<X509Certificate>> paths = graph.pathsOf(client, chains.get(client), anchors);
      AuthenticationResult result = authenticator.authenticate(chains.get(client));
      Statistics.label("accepted").collect(result instanceof Authenticated);
      if (result instanceof Authenticated user) {
        assertThat(paths).contains(user.chain());
        // A yes speaks for the path that we chose, and a no for every path.
        paths = List.of(user.chain());
      } else {
        Statistics.label("reason").collect(((Rejected) result).reason());
      }
      for (List<X509Certificate> path : paths) {
        Comparison.requireAgreement(
            new Question(path, graph.policies(), Graph.CLOCK.instant()), result);
      }
    }

    for (Oracle oracle : Oracle.values()) {
      Comparison.requireSeen(
          oracle,
          Difference.ANCHOR_IS_HELD_TO_ITS_CERTIFICATE,
          Difference.EXTENDED_KEY_USAGE_OF_A_CA);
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
}
