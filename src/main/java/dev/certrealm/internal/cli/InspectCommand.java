package dev.certrealm.internal.cli;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.input.InputException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "inspect",
    preprocessor = ChainInput.PemArguments.class,
    description =
        "Draws certificates as a tree, with what each says and the user names on offer. It needs no"
            + " settings, and does not say whether they are trusted.",
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {"0:they were read", "2:bad files or usage"})
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class InspectCommand implements Callable<Integer> {
  // Finding the issuers takes quadratic time. A system's bundle of roots has about 150.
  private static final int MOST_CERTIFICATES = 500;

  @Spec private CommandSpec spec;
  @Mixin private TimeOption time;
  @Mixin private ChainInput input;

  @Option(names = Main.JSON, description = "Print one JSON object, for scripts.")
  private boolean json;

  @Override
  public Integer call() throws InputException {
    input.requireSoundUsage();
    TreeReport report = new TreeReport(new IssuerTree(certificates()), time.clock().instant());
    spec.commandLine().getOut().println(json ? report.json() : report.text());
    return Main.SUCCESS;
  }

  private List<ParsedCertificate> certificates() throws InputException {
    List<X509Certificate> given = input.all().stream().distinct().toList();
    if (given.size() > MOST_CERTIFICATES) {
      throw new InputException(
          "there are " + given.size() + " certificates, over the limit of " + MOST_CERTIFICATES,
          "inspect fewer at a time");
    }
    List<ParsedCertificate> parsed = new ArrayList<>();
    for (X509Certificate certificate : given) {
      try {
        parsed.add(ParsedCertificate.of(certificate));
      } catch (FaultException e) {
        throw new InputException(e.getMessage(), null);
      }
    }
    return parsed;
  }
}
