package dev.certrealm.tls;

import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a context offers and asks for in a handshake. */
record Negotiation(
    List<String> protocols, List<String> cipherSuites, ClientAuthentication clientAuthentication) {
  private static final Logger LOG = LoggerFactory.getLogger(TlsConfig.class);
  private static final String PROTOCOLS = "supported_protocols";
  private static final String SUITES = "cipher_suites";
  private static final List<String> DEFAULT_PROTOCOLS = List.of("TLSv1.3", "TLSv1.2");

  // Elasticsearch knows this name. No JVM speaks the protocol.
  private static final String SSL_V2 = "SSLv2";

  /** Checks the names against this JVM. Null stands for the default. */
  static Negotiation of(
      @Nullable List<String> protocols,
      @Nullable List<String> suites,
      ClientAuthentication clientAuthentication,
      Problems problems) {
    SSLContext jvm = JsseContexts.blank();
    int problemsBefore = problems.count();
    Negotiation negotiation =
        new Negotiation(
            protocols == null ? DEFAULT_PROTOCOLS : protocolsAmong(protocols, jvm, problems),
            suites == null
                ? List.of(jvm.getDefaultSSLParameters().getCipherSuites())
                : suitesAmong(suites, jvm, problems),
            clientAuthentication);
    if (problems.count() == problemsBefore && !negotiation.canStartHandshake(jvm)) {
      problems.add(
          suites == null ? PROTOCOLS : SUITES,
          "this JVM allows no handshake with the protocols "
              + negotiation.protocols
              + (suites == null ? "" : " and these cipher suites"),
          "use TLSv1.3 with suites such as TLS_AES_128_GCM_SHA256, or TLSv1.2 with TLS_ECDHE_"
              + " ones");
    }
    return negotiation;
  }

  private static List<String> protocolsAmong(
      List<String> names, SSLContext jvm, Problems problems) {
    requireSome(names, PROTOCOLS, problems);
    List<String> protocols = new ArrayList<>();
    for (String name : names) {
      Optional<String> known =
          Stream.of(jvm.getSupportedSSLParameters().getProtocols())
              .filter(name::equalsIgnoreCase)
              .findFirst();
      known.ifPresent(protocols::add);
      if (known.isEmpty() && !name.equalsIgnoreCase(SSL_V2)) {
        problems.add(
            PROTOCOLS, SafeText.quote(name) + " is no TLS protocol", "write TLSv1.3 or TLSv1.2");
      }
    }
    return protocols.stream().distinct().toList();
  }

  private static List<String> suitesAmong(List<String> names, SSLContext jvm, Problems problems) {
    requireSome(names, SUITES, problems);
    List<String> allowed = List.of(jvm.getSupportedSSLParameters().getCipherSuites());
    List<String> suites = new ArrayList<>();
    for (String name : names) {
      SSLEngine probe = jvm.createSSLEngine();
      try {
        probe.setEnabledCipherSuites(new String[] {name.toUpperCase(Locale.ROOT)});
      } catch (IllegalArgumentException e) {
        problems.add(
            SUITES,
            SafeText.quote(name) + " is no cipher suite that this JVM knows",
            "write IANA's name, such as TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256, and not OpenSSL's");
        continue;
      }
      String suite = probe.getEnabledCipherSuites()[0];
      if (allowed.contains(suite)) {
        suites.add(suite);
      } else {
        LOG.warn(
            "{}: this JVM has disabled {}, so it is left out",
            SafeText.escape(problems.nameOf(SUITES)),
            suite);
      }
    }
    return suites.stream().distinct().toList();
  }

  private static void requireSome(List<String> names, String key, Problems problems) {
    if (names.isEmpty()) {
      problems.add(key, "it is set but empty", "list at least one, or remove it");
    }
  }

  /** Only the JVM knows what its security policy disables, and which suites fit which protocol. */
  private boolean canStartHandshake(SSLContext jvm) {
    SSLEngine probe = jvm.createSSLEngine();
    probe.setUseClientMode(true);
    probe.setSSLParameters(parameters());
    try {
      probe.beginHandshake();
      return true;
    } catch (SSLException e) {
      return false;
    }
  }

  /** Returns new parameters that suit either side: a client ignores client authentication. */
  SSLParameters parameters() {
    return applyTo(new SSLParameters());
  }

  /** Changes these parameters, and returns them. */
  SSLParameters applyTo(SSLParameters parameters) {
    parameters.setProtocols(protocols.toArray(String[]::new));
    parameters.setCipherSuites(cipherSuites.toArray(String[]::new));
    parameters.setUseCipherSuitesOrder(true);
    if (clientAuthentication == ClientAuthentication.REQUIRED) {
      parameters.setNeedClientAuth(true);
    } else {
      parameters.setWantClientAuth(clientAuthentication == ClientAuthentication.OPTIONAL);
    }
    return parameters;
  }
}
