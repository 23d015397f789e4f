package dev.certrealm.internal.proxy;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.testing.ProxyHeaders;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.io.IOException;
import java.net.InetAddress;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A CA, its clients, and requests to a handler whose proxy is at {@link #PROXY}. */
final class ProxyRig {
  static final String PROXY = "192.0.2.7";

  final TestCa root = TestCa.create(TestClock.create());
  final TestCa issuing = root.intermediate("CN=Issuing CA").issue();

  /** Issued by the root, so that she needs no chain. */
  final TestCertificate alice = root.issue("CN=alice");

  /** Issued by the intermediate, which the realm does not list. */
  final TestCertificate bob = issuing.issue("CN=bob");

  static TrustedProxy.Builder proxy(ProxyFormat format) {
    return TrustedProxy.builder(format).trustedAddresses(PROXY);
  }

  static String valueOf(ProxyFormat format, List<X509Certificate> chain) {
    return ProxyHeaders.of(format, chain).get(ForwardedHeaders.defaultHeader(format));
  }

  /** Starts a request with these names and values, of which names may repeat. */
  static PkiRequest.Builder request(String peer, String... namesAndValues) {
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (int i = 0; i < namesAndValues.length; i += 2) {
      headers
          .computeIfAbsent(namesAndValues[i], name -> new ArrayList<>())
          .add(namesAndValues[i + 1]);
    }
    return PkiRequest.builder("GET", "/").headers(headers::get).peerAddress(address(peer));
  }

  static InetAddress address(String literal) {
    try {
      return literal == null ? null : InetAddress.getByName(literal);
    } catch (IOException e) {
      throw new IllegalArgumentException(e);
    }
  }

  AuthenticationResult send(ProxyFormat format, String value) {
    return send(proxy(format), ForwardedHeaders.defaultHeader(format), value);
  }

  AuthenticationResult send(TrustedProxy.Builder proxy, Map<String, String> headers) {
    return send(
        proxy,
        headers.entrySet().stream()
            .flatMap(header -> Stream.of(header.getKey(), header.getValue()))
            .toArray(String[]::new));
  }

  AuthenticationResult send(TrustedProxy.Builder proxy, String... namesAndValues) {
    return PkiHandler.builder(root.authenticator(root.realm("staff").allowDelegation(true)))
        .proxy(proxy.build())
        .build()
        .authenticate(request(PROXY, namesAndValues).build());
  }
}
