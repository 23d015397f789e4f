package dev.certrealm.robustness;

import dev.certrealm.Der;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.oracles.FixedKeys;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/**
 * The plan of a PKI. Its CAs are numbered, and 0 is the root. The plan alone decides every byte of
 * the certificates, so a seed repeats a failure.
 */
record Graph(
    List<Trait> rootTraits,
    List<Link> links,
    List<Client> clients,
    boolean trustsSecondRoot,
    boolean requiresPolicy) {
  static final String POLICY = Der.PRIVATE_OID + ".1";
  static final String OTHER_POLICY = Der.PRIVATE_OID + ".2";
  static final Clock CLOCK = TestClock.at(SettingsFolder.NOW);

  private static final int SECOND_ROOT = 4;

  // The last has the name of CA 1 and another key, as after a rollover.
  private static final List<String> NAMES =
      List.of(
          "CN=Root, O=Example",
          "CN=CA One, O=Example",
          "CN=CA Two, O=Example",
          "CN=CA Three, O=Other",
          "CN=Second Root, O=Example",
          "CN=CA One, O=Example");
  private static final List<TestCa> CAS =
      IntStream.range(0, NAMES.size())
          .mapToObj(
              n ->
                  issue(
                      TestCa.root(NAMES.get(n), CLOCK).keyPair(FixedKeys.numbered(n)),
                      n,
                      List.of()))
          .toList();
  private static final KeyPair CLIENT_KEYS = FixedKeys.numbered(NAMES.size());

  /** A certificate from one CA for another, or for itself. */
  record Link(int issuer, int subject, List<Trait> traits) {}

  record Client(int issuer, List<Trait> traits) {}

  /** The numbers of the links from a client upwards, and of the root that they lead to. */
  private record Route(List<Integer> links, int root) {}

  /** A line of CAs under the root, and links at random: cross-signing, loops and strays. */
  static Arbitrary<Graph> any() {
    Arbitrary<Integer> ca = Arbitraries.of(0, 1, 2, 3, 4, 5);
    Arbitrary<List<Link>> line =
        traits()
            .list()
            .ofSize(3)
            .map(
                all ->
                    IntStream.range(0, 3).mapToObj(n -> new Link(n, n + 1, all.get(n))).toList());
    Arbitrary<List<Link>> others =
        Combinators.combine(ca, ca, traits()).as(Link::new).list().ofMaxSize(6);
    Arbitrary<List<Link>> links =
        Combinators.combine(line, others)
            .as((some, more) -> Stream.concat(some.stream(), more.stream()).toList());
    // Most share an issuer, so that what is remembered of one client is put to the next.
    Arbitrary<Integer> issuer =
        Arbitraries.frequencyOf(Tuple.of(1, ca), Tuple.of(1, Arbitraries.just(2)));
    Arbitrary<List<Client>> clients =
        Combinators.combine(issuer, traits()).as(Client::new).list().ofSize(6);
    Arbitrary<Boolean> either = Arbitraries.of(false, true);
    // An oracle cannot be made to read an anchor that has no policies.
    Arbitrary<List<Trait>> root = traits().filter(all -> !all.contains(Trait.NO_POLICY));
    return Combinators.combine(root, links, clients, either, either).as(Graph::new);
  }

  private static Arbitrary<List<Trait>> traits() {
    return Arbitraries.frequencyOf(
        Tuple.of(3, Arbitraries.just(List.<Trait>of())),
        Tuple.of(2, Arbitraries.of(Trait.class).list().ofMinSize(1).ofMaxSize(2)));
  }

  List<X509Certificate> anchors() {
    X509Certificate root =
        issue(TestCa.root(NAMES.get(0), CLOCK).keyPair(CAS.get(0).keyPair()), 0, rootTraits)
            .certificate();
    return trustsSecondRoot ? List.of(root, CAS.get(SECOND_ROOT).certificate()) : List.of(root);
  }

  /** What each client sends: its own certificate, and then every link. */
  List<List<X509Certificate>> chains() {
    List<X509Certificate> hints = new ArrayList<>();
    for (Link link : links) {
      hints.add(
          issue(
                  CAS.get(link.issuer()).crossSign(CAS.get(link.subject())),
                  10 + hints.size(),
                  link.traits())
              .certificate());
    }
    List<List<X509Certificate>> chains = new ArrayList<>();
    for (Client client : clients) {
      String name = "user" + chains.size();
      var builder =
          CAS.get(client.issuer())
              .client("CN=" + name + ", O=Example")
              .dnsName(name + ".example.com")
              .email(name + "@example.com")
              .uri("spiffe://example.com/" + name)
              .ipAddress("192.0.2.1")
              .keyPair(CLIENT_KEYS);
      X509Certificate own = issue(builder, 100 + chains.size(), client.traits()).certificate();
      chains.add(Stream.concat(Stream.of(own), hints.stream()).toList());
    }
    return chains;
  }

  PkiAuthenticator authenticator(List<X509Certificate> anchors, int cachedUsers) {
    PkiRealm.Builder realm =
        PkiRealm.builder("graph").certificateAuthorities(anchors).cacheMaxUsers(cachedUsers);
    return PkiAuthenticator.builder().clock(CLOCK).realm(policies().applyTo(realm).build()).build();
  }

  Policies policies() {
    return requiresPolicy ? new Policies(POLICY, true, false, false) : Policies.UNRESTRICTED;
  }

  /**
   * Every path from a client to an anchor that passes no CA twice, read off the plan and so
   * independent of our search.
   */
  List<List<X509Certificate>> pathsOf(
      int client, List<X509Certificate> sent, List<X509Certificate> anchors) {
    return routesFrom(clients.get(client).issuer(), List.of()).stream()
        .map(
            route -> {
              List<X509Certificate> path = new ArrayList<>(List.of(sent.get(0)));
              route.links().forEach(link -> path.add(sent.get(1 + link)));
              path.add(anchors.get(route.root() == 0 ? 0 : 1));
              return List.copyOf(path);
            })
        .toList();
  }

  private List<Route> routesFrom(int ca, List<Integer> taken) {
    List<Route> routes = new ArrayList<>();
    if (ca == 0 || (ca == SECOND_ROOT && trustsSecondRoot)) {
      routes.add(new Route(taken, ca));
    }
    if (taken.stream().noneMatch(link -> links.get(link).subject() == ca)) {
      for (int link = 0; link < links.size(); link++) {
        if (links.get(link).subject() == ca) {
          List<Integer> longer = Stream.concat(taken.stream(), Stream.of(link)).toList();
          routes.addAll(routesFrom(links.get(link).issuer(), longer));
        }
      }
    }
    return routes;
  }

  private static <T> T issue(CertificateBuilder<T> builder, int number, List<Trait> traits) {
    builder.policies(POLICY).serialNumber(BigInteger.valueOf(1L + number));
    traits.forEach(trait -> trait.applyTo(builder));
    return builder.issue();
  }
}
