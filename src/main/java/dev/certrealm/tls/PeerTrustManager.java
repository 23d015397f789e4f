package dev.certrealm.tls;

import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.path.ListedCertificate;
import dev.certrealm.internal.path.TlsLayer;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import javax.net.ssl.X509ExtendedTrustManager;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Validates peers against the trust anchors in force at the handshake, even on a connection that
 * was opened before a reload. A path must pass our rules and then the {@link JdkCheck}.
 */
final class PeerTrustManager extends X509ExtendedTrustManager {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.tls.handshake");

  private final String trustSetting;
  private final VerificationMode mode;
  private final CurrentLayer layer;
  private final Clock clock;

  PeerTrustManager(String trustSetting, VerificationMode mode, CurrentLayer layer, Clock clock) {
    this.trustSetting = trustSetting;
    this.mode = mode;
    this.layer = layer;
    this.clock = clock;
  }

  private void validate(X509Certificate[] sent, Handshake handshake) throws CertificateException {
    SSLSession session = handshake.session();
    if (session != null && !handshake.peerIsServer()) {
      // Lets a realm with no trust of its own find the context that accepted this connection.
      // The JDK issues no stateless ticket for a session that holds a value.
      session.putValue(TlsLayer.SESSION_KEY, layer);
    }
    PeerTrust trust = layer.material().get().trust();
    if (trust == null) {
      return;
    }
    List<X509Certificate> chain = List.of(sent);
    Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
    String why;
    Throwable cause = null;
    try {
      if (handshake.peerIsServer()) {
        handshake.checkHostName(mode == VerificationMode.FULL);
      }
      trust.requireTrusted(chain, handshake, now);
      return;
    } catch (FaultException e) {
      why = RefusalMessage.why(e.fault(), trustSetting, handshake.peerIsServer());
    } catch (GeneralSecurityException | RuntimeException | StackOverflowError e) {
      why = "the JDK's check says " + SafeText.quote(String.valueOf(e.getMessage()));
      if (JdkCheck.isForAnAlgorithm(e)) {
        why +=
            "; see jdk.certpath.disabledAlgorithms, jdk.tls.disabledAlgorithms, and whether this"
                + " JDK's TLS has a signature scheme for it";
      }
      cause = e;
    }
    String message =
        new RefusalMessage(layer.name(), handshake, chain, trust.anchors(), now).text(why);
    LOG.warn("{}", message);
    throw new CertificateException(message, cause);
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    PeerTrust trust = layer.material().get().trust();
    List<ListedCertificate> anchors = trust == null ? List.of() : trust.anchors();
    return anchors.stream()
        .map(each -> each.certificate().certificate())
        .toArray(X509Certificate[]::new);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType, Socket socket)
      throws CertificateException {
    validate(chain, Handshake.on(socket, false, authType));
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
      throws CertificateException {
    validate(chain, Handshake.on(engine, false, authType));
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String authType)
      throws CertificateException {
    throw new CertificateException("a client can be validated only on its connection");
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType, Socket socket)
      throws CertificateException {
    validate(chain, Handshake.on(socket, true, authType));
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
      throws CertificateException {
    validate(chain, Handshake.on(engine, true, authType));
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String authType)
      throws CertificateException {
    throw new CertificateException("a server can be validated only on its connection");
  }
}
