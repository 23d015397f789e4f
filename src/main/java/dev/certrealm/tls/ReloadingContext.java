package dev.certrealm.tls;

import java.security.KeyManagementException;
import java.security.SecureRandom;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLContextSpi;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;

/** The context that users hold. It makes each connection from the material in force just then. */
final class ReloadingContext extends SSLContext {
  ReloadingContext(JsseContexts contexts, Negotiation negotiation) {
    super(new Spi(contexts, negotiation), contexts.current().getProvider(), "TLS");
  }

  private static final class Spi extends SSLContextSpi {
    private final JsseContexts contexts;
    private final Negotiation negotiation;

    // Always the same one, since HttpsURLConnection keeps connections alive by their factory.
    private final SSLSocketFactory sockets;

    Spi(JsseContexts contexts, Negotiation negotiation) {
      this.contexts = contexts;
      this.negotiation = negotiation;
      this.sockets = new ReloadingSocketFactory(contexts, negotiation);
    }

    @Override
    protected void engineInit(KeyManager[] keys, TrustManager[] trust, SecureRandom random)
        throws KeyManagementException {
      throw new KeyManagementException("this context takes its keys and trust from its TlsConfig");
    }

    @Override
    protected SSLSocketFactory engineGetSocketFactory() {
      return sockets;
    }

    @Override
    protected SSLServerSocketFactory engineGetServerSocketFactory() {
      return new ReloadingServerSocketFactory(sockets, this::engineCreateSSLEngine);
    }

    @Override
    protected SSLEngine engineCreateSSLEngine() {
      return configured(contexts.current().createSSLEngine());
    }

    @Override
    protected SSLEngine engineCreateSSLEngine(String host, int port) {
      return configured(contexts.current().createSSLEngine(host, port));
    }

    private SSLEngine configured(SSLEngine engine) {
      engine.setSSLParameters(negotiation.applyTo(engine.getSSLParameters()));
      return engine;
    }

    @Override
    protected SSLSessionContext engineGetServerSessionContext() {
      return contexts.current().getServerSessionContext();
    }

    @Override
    protected SSLSessionContext engineGetClientSessionContext() {
      return contexts.current().getClientSessionContext();
    }

    /** The JDK's HTTP server and client both apply these to each engine. */
    @Override
    protected SSLParameters engineGetDefaultSSLParameters() {
      return negotiation.parameters();
    }

    /** Some clients enable all that is supported, so this is no more than what is configured. */
    @Override
    protected SSLParameters engineGetSupportedSSLParameters() {
      return negotiation.parameters();
    }
  }
}
