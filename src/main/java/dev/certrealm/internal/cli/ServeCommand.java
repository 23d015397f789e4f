package dev.certrealm.internal.cli;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.internal.config.Loaded;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.http.HandlerBridges;
import dev.certrealm.tls.ClientAuthentication;
import dev.certrealm.tls.TlsConfig;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "serve",
    description = "Serves the /_security routes; over HTTPS where ssl.http is set.",
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {"2:bad settings or usage, or the port cannot be had"})
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ServeCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.cli.ServeCommand");
  private static final int HIGHEST_PORT = 65_535;
  // The JDK's server takes its limits only as system properties; -D on the command line wins.
  private static final Map<String, String> LIMITS =
      Map.of(
          "sun.net.httpserver.maxReqTime", "10",
          "sun.net.httpserver.maxRspTime", "30",
          "sun.net.httpserver.idleInterval", "30",
          "sun.net.httpserver.clockTick", "1000",
          "sun.net.httpserver.nodelay", "true",
          "jdk.httpserver.maxConnections", String.valueOf(JdkServer.MOST_CONNECTIONS));

  @Spec private CommandSpec spec;
  @Mixin private ConfigOption settings;

  @Option(
      names = "--port",
      required = true,
      paramLabel = "N",
      description = "The port; 0 for any free one.")
  private int port;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      defaultValue = "127.0.0.1",
      description = "The address to listen on. Default: ${DEFAULT-VALUE}.")
  private String bind;

  @Override
  public Integer call() {
    if (port < 0 || port > HIGHEST_PORT) {
      throw new ParameterException(spec.commandLine(), "--port must be from 0 to 65535");
    }
    LIMITS.forEach(System.getProperties()::putIfAbsent);
    try (PkiConfig config = settings.loadWithRealm()) {
      TlsConfig tls = httpContextOf(config);
      try (JdkServer server =
          JdkServer.start(new InetSocketAddress(bind, port), config.handler(), tls)) {
        String host = bind.contains(":") && !bind.startsWith("[") ? "[" + bind + "]" : bind;
        PrintWriter out = spec.commandLine().getOut();
        String scheme = tls == null ? "http" : "https";
        out.println("Listening on " + scheme + "://" + host + ":" + server.port());
        out.flush();
        new CountDownLatch(1).await();
      }
    } catch (IOException e) {
      spec.commandLine()
          .getErr()
          .println(
              SafeText.escape(
                  "cannot listen on " + bind + " port " + port + ": " + e.getMessage()));
      return Main.BAD_INPUT;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Main.SUCCESS;
  }

  private static @Nullable TlsConfig httpContextOf(PkiConfig config) {
    TlsConfig tls = Loaded.by(config).tlsContexts().get("http");
    if (tls != null && !tls.hasKey()) {
      Problems problems = new Problems();
      problems.add(
          "ssl.http",
          "it has no key to serve with",
          "set its certificate and key, or keystore.path");
      throw problems.toException("the settings");
    }
    boolean asks = tls != null && tls.clientAuthentication() != ClientAuthentication.NONE;
    if (!asks && HandlerBridges.FORWARDED_HEADER.get().apply(config.handler()).isEmpty()) {
      LOG.warn(
          "No certificate can arrive: set ssl.http.client_authentication to optional or required,"
              + " or set proxy.format");
    }
    return tls;
  }
}
