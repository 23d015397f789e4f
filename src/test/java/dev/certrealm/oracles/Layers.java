package dev.certrealm.oracles;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.oracles.Question.Policies;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.math.BigInteger;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A line of CAs, each with several certificates for its one name and key. Any certificate of a
 * layer chains to any of the layer above, so a few signatures give many paths.
 */
public final class Layers {
  private static final Clock CLOCK = TestClock.at(SettingsFolder.NOW);
  private static final List<KeyPair> KEYS =
      IntStream.range(0, 5).mapToObj(FixedKeys::numbered).toList();

  private final TestCa root;
  private TestCa lowest;
  private List<List<X509Certificate>> paths = List.of(List.of());
  private long issued;

  /** Starts with an anchor. */
  public Layers(String name, Consumer<CertificateBuilder<?>> vary) {
    root = issue(TestCa.root(name, CLOCK).keyPair(KEYS.get(0)), vary);
    lowest = root;
    addLayer(List.of(root.certificate()));
  }

  /** Adds a CA below the lowest, with this many certificates. */
  public void addCa(String name, int count, Consumer<CertificateBuilder<?>> vary) {
    List<TestCa> layer =
        Stream.generate(() -> issue(lowest.intermediate(name).keyPair(nextKeys()), vary))
            .limit(count)
            .toList();
    lowest = layer.get(0);
    addLayer(layer.stream().map(TestCa::certificate).toList());
  }

  /** Ends the line with this many clients. */
  public void addClients(int count, Consumer<CertificateBuilder<?>> vary) {
    addLayer(
        Stream.generate(() -> issue(lowest.client("CN=alice").keyPair(nextKeys()), vary))
            .limit(count)
            .map(client -> client.certificate())
            .toList());
  }

  /** Puts each path to us and to the oracles. */
  public void requireAgreement(Policies policies) {
    PkiAuthenticator ours = root.authenticator(policies.applyTo(root.realm("generated")));
    for (List<X509Certificate> path : paths) {
      Comparison.requireAgreement(
          new Question(path, policies, CLOCK.instant()), ours.authenticate(path));
    }
  }

  private KeyPair nextKeys() {
    return KEYS.get(paths.get(0).size());
  }

  private <T> T issue(CertificateBuilder<T> builder, Consumer<CertificateBuilder<?>> vary) {
    vary.accept(builder.serialNumber(BigInteger.valueOf(++issued)));
    return builder.issue();
  }

  private void addLayer(List<X509Certificate> layer) {
    List<List<X509Certificate>> longer = new ArrayList<>();
    for (List<X509Certificate> above : paths) {
      layer.forEach(each -> longer.add(Stream.concat(Stream.of(each), above.stream()).toList()));
    }
    paths = longer;
  }
}
