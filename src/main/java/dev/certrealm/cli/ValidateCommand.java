package dev.certrealm.cli;

import dev.certrealm.PkiRealm;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.trust.ListedCertificate;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "validate",
    description = "Loads the settings, and lists the realms and their certificates.",
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {"0:the settings load", "2:bad settings or usage"})
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ValidateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ConfigOption settings;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    Instant now = settings.clock().instant();
    try (PkiConfig config = settings.load()) {
      for (PkiRealm realm : config.authenticator().realms()) {
        out.println("realm " + realm.name());
        if (realm.certificates().isEmpty()) {
          out.println("  no trust of its own: it relies on the TLS layer");
        }
        realm.certificates().forEach(listed -> out.println(describe(listed, now)));
      }
    }
    out.println("The settings are valid.");
    return Main.SUCCESS;
  }

  private static String describe(ListedCertificate listed, Instant now) {
    return "  %-12s %s in %s %s"
        .formatted(
            listed.role().name().toLowerCase(Locale.ROOT),
            listed.certificate(),
            SafeText.escape(listed.source()),
            listed.dateWarning(now).orElse("expires at " + listed.certificate().notAfter()));
  }
}
