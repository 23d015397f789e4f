package dev.certrealm.internal.cli;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.x509.Certificates;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "check",
    description = "Says whose certificate this is, or why it is nobody's.",
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {"0:authenticated", "1:rejected", "2:bad settings, files or usage"})
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ConfigOption settings;

  @Option(names = "--json", description = "Print one JSON object, for scripts.")
  private boolean json;

  @Parameters(
      arity = "1..*",
      paramLabel = "CHAIN",
      description = "Files that together are one chain, the client's certificate first.")
  private List<Path> files;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    try (PkiConfig config = settings.loadWithRealm()) {
      AuthenticationResult result = config.authenticator().authenticate(chain());
      RoleSources roles =
          result instanceof Authenticated user
              ? RoleSources.of(user, config.authenticator())
              : RoleSources.NONE;
      out.println(json ? JsonReport.of(result, roles) : TextReport.of(result, roles));
      return result instanceof Authenticated ? Main.SUCCESS : Main.REJECTED;
    } catch (ConfigurationException | CertificateException | IOException e) {
      String message = String.valueOf(e.getMessage());
      spec.commandLine().getErr().println(message);
      if (json) {
        out.println(JsonReport.ofError(message));
      }
      return Main.BAD_INPUT;
    }
  }

  private List<X509Certificate> chain() throws CertificateException, IOException {
    List<X509Certificate> chain = new ArrayList<>();
    for (Path file : files) {
      chain.addAll(Certificates.read(file));
    }
    return chain;
  }
}
