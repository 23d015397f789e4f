package dev.certrealm.tls;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;

/**
 * Accepts a plain connection, and only then lays TLS over it. The JDK's own server socket would
 * keep the keys and sessions of the context that made it for as long as it listens.
 */
final class ReloadingServerSocket extends SSLServerSocket {
  private final SSLSocketFactory sockets;

  // This engine never connects. It only validates and stores the options that the caller sets.
  private final SSLEngine options;

  ReloadingServerSocket(SSLSocketFactory sockets, SSLEngine options) throws IOException {
    this.sockets = sockets;
    this.options = options;
    options.setUseClientMode(false);
  }

  @Override
  public Socket accept() throws IOException {
    Socket plain = super.accept();
    try {
      SSLSocket secure = (SSLSocket) sockets.createSocket(plain, (InputStream) null, true);
      secure.setUseClientMode(options.getUseClientMode());
      secure.setEnableSessionCreation(options.getEnableSessionCreation());
      secure.setSSLParameters(options.getSSLParameters());
      return secure;
    } catch (IOException | RuntimeException e) {
      plain.close();
      throw e;
    }
  }

  @Override
  public String[] getEnabledCipherSuites() {
    return options.getEnabledCipherSuites();
  }

  @Override
  public void setEnabledCipherSuites(String[] suites) {
    options.setEnabledCipherSuites(suites);
  }

  @Override
  public String[] getSupportedCipherSuites() {
    return options.getSupportedCipherSuites();
  }

  @Override
  public String[] getSupportedProtocols() {
    return options.getSupportedProtocols();
  }

  @Override
  public String[] getEnabledProtocols() {
    return options.getEnabledProtocols();
  }

  @Override
  public void setEnabledProtocols(String[] protocols) {
    options.setEnabledProtocols(protocols);
  }

  @Override
  public boolean getNeedClientAuth() {
    return options.getNeedClientAuth();
  }

  @Override
  public void setNeedClientAuth(boolean need) {
    options.setNeedClientAuth(need);
  }

  @Override
  public boolean getWantClientAuth() {
    return options.getWantClientAuth();
  }

  @Override
  public void setWantClientAuth(boolean want) {
    options.setWantClientAuth(want);
  }

  @Override
  public boolean getUseClientMode() {
    return options.getUseClientMode();
  }

  @Override
  public void setUseClientMode(boolean isClient) {
    options.setUseClientMode(isClient);
  }

  @Override
  public boolean getEnableSessionCreation() {
    return options.getEnableSessionCreation();
  }

  @Override
  public void setEnableSessionCreation(boolean enable) {
    options.setEnableSessionCreation(enable);
  }

  @Override
  public SSLParameters getSSLParameters() {
    return options.getSSLParameters();
  }

  @Override
  public void setSSLParameters(SSLParameters parameters) {
    options.setSSLParameters(parameters);
  }
}
