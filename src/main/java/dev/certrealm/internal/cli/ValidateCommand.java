package dev.certrealm.internal.cli;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.internal.config.Loaded;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.path.ListedCertificate;
import dev.certrealm.internal.path.ListedCrl;
import dev.certrealm.internal.path.Trust;
import dev.certrealm.internal.realm.Realm;
import dev.certrealm.tls.TlsCertificate;
import dev.certrealm.tls.TlsConfig;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "validate",
    description =
        "Loads the settings, and lists the realms, the TLS contexts and their certificates and"
            + " CRLs.",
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
      for (Realm realm : Loaded.by(config).realms()) {
        out.println("realm " + realm.name());
        Trust trust = realm.trust().get();
        if (trust.certificates().isEmpty()) {
          out.println("  no trust of its own: it relies on the TLS layer");
        }
        trust.certificates().forEach(listed -> out.println(describe(listed, now)));
        trust.crls().forEach(crl -> out.println(describe(crl, now)));
      }
      for (TlsConfig context : Loaded.by(config).tlsContexts().values()) {
        out.println("ssl " + SafeText.escape(context.name()));
        context.certificates().forEach(each -> out.println(describe(each, now)));
      }
    }
    out.println("The settings are valid.");
    return Main.SUCCESS;
  }

  private static String describe(TlsCertificate each, Instant now) {
    Instant end = each.certificate().getNotAfter().toInstant();
    return "  %-12s %s in %s %s at %s"
        .formatted(
            each.use().name().toLowerCase(Locale.ROOT),
            SafeText.quote(each.certificate().getSubjectX500Principal().toString()),
            SafeText.escape(each.file().map(Path::toString).orElse("code")),
            now.isAfter(end) ? "expired" : "expires",
            end);
  }

  private static String describe(ListedCertificate listed, Instant now) {
    return "  %-12s %s in %s %s"
        .formatted(
            listed.role().name().toLowerCase(Locale.ROOT),
            listed.certificate(),
            SafeText.escape(listed.source()),
            listed.dateWarning(now).orElse("expires at " + listed.certificate().notAfter()));
  }

  private static String describe(ListedCrl crl, Instant now) {
    return "  %-12s %s %s"
        .formatted(
            crl.isDelta() ? "delta crl" : "crl",
            crl,
            crl.dateWarning(now).orElse("has its next update at " + crl.nextUpdate()));
  }
}
