package dev.certrealm.servlet;

import dev.certrealm.testing.TestCertificate;
import dev.certrealm.tls.ClientAuthentication;
import dev.certrealm.tls.TlsConfig;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.function.Consumer;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.Valve;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.descriptor.web.ErrorPage;
import org.apache.tomcat.util.net.SSLHostConfig;
import org.apache.tomcat.util.net.SSLHostConfigCertificate;
import org.apache.tomcat.util.net.SSLUtil;
import org.springframework.web.filter.ForwardedHeaderFilter;

/** {@link WhoServlet} at /app in embedded Tomcat, on a plain port and one with mutual TLS. */
public final class WebApp implements AutoCloseable {
  private static final String PASSWORD = "for tests";

  private final Site site;
  private final Tomcat tomcat = new Tomcat();
  private final Connector plain = connector();
  private final Connector tls = connector();
  private final Context context;

  /** Prepares it; {@link #start} starts it. */
  public WebApp(Site site, Path folder) {
    this.site = site;
    tomcat.setBaseDir(folder.toString());
    tomcat.setSilent(true);
    SSLHostConfig host = new SSLHostConfig();
    host.setCertificateVerification("optional");
    host.setTruststoreFile(site.ca.writePkcs12(folder.resolve("trust.p12"), PASSWORD).toString());
    host.setTruststorePassword(PASSWORD);
    var own = new SSLHostConfigCertificate(host, SSLHostConfigCertificate.Type.UNDEFINED);
    own.setCertificateKeystoreFile(
        site.ca
            .server()
            .validFor(Duration.ofDays(3650))
            .issue()
            .writePkcs12(folder.resolve("key.p12"), PASSWORD)
            .toString());
    own.setCertificateKeystorePassword(PASSWORD);
    host.addCertificate(own);
    tls.addSslHostConfig(host);
    tls.setProperty("SSLEnabled", "true");
    tls.setSecure(true);
    tls.setScheme("https");
    tomcat.setConnector(plain);
    tomcat.setConnector(tls);
    context = tomcat.addContext("/app", null);
    var servlet = Tomcat.addServlet(context, "who", new WhoServlet());
    servlet.setAsyncSupported(true);
    servlet.addMapping("/*");
    ErrorPage errors = new ErrorPage();
    errors.setErrorCode(500);
    errors.setLocation("/who");
    context.addErrorPage(errors);
  }

  /** Returns Spring's filter, set to read the X-Forwarded headers. */
  public static Filter forwardedHeaderFilter() {
    return new ForwardedHeaderFilter(false);
  }

  /** Ends TLS with this context. */
  public void use(TlsConfig config) {
    SSLHostConfig host = tls.findSslHostConfigs()[0];
    if (config.clientAuthentication() == ClientAuthentication.REQUIRED) {
      host.setCertificateVerification("required");
    }
    for (SSLHostConfigCertificate own : host.getCertificates()) {
      own.setSslContext(
          SSLUtil.createSSLContext(
              config.sslContext(), config.keyManager(), config.trustManager()));
    }
  }

  public int tlsPort() {
    return tls.getLocalPort();
  }

  public void add(Valve valve) {
    tomcat.getEngine().getPipeline().addValve(valve);
  }

  /** Starts it with these filters, in order, on every dispatch. */
  public void start(Filter... filters) throws LifecycleException {
    startWith(
        servlets -> {
          for (int i = 0; i < filters.length; i++) {
            FilterRegistration.Dynamic added = servlets.addFilter("filter " + i, filters[i]);
            added.setAsyncSupported(true);
            added.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), true, "/*");
          }
        });
  }

  /** Starts it, with an initializer. */
  public void startWith(Consumer<ServletContext> initializer) throws LifecycleException {
    context.addServletContainerInitializer((types, servlets) -> initializer.accept(servlets), null);
    tomcat.start();
  }

  /** Returns a client over TLS that presents the certificate, or none if that is null. */
  public Browser as(TestCertificate presented) {
    return site.browser(tls.getLocalPort(), presented);
  }

  /** Returns a client without TLS. */
  public Browser plain() {
    return new Browser("http://127.0.0.1:" + plain.getLocalPort(), site.ca.anonymousContext());
  }

  @Override
  public void close() throws LifecycleException {
    tomcat.stop();
    tomcat.destroy();
    // Else the next Tomcat would make this one's folder again.
    System.clearProperty("catalina.home");
    System.clearProperty("catalina.base");
  }

  private static Connector connector() {
    Connector connector = new Connector();
    connector.setPort(0);
    connector.setProperty("address", "127.0.0.1");
    return connector;
  }
}
