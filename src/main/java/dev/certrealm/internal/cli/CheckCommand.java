package dev.certrealm.internal.cli;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.internal.input.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "check",
    preprocessor = ChainInput.PemArguments.class,
    description = {
      "Says whose certificate this is, or why it is nobody's.",
      "The CHAIN arguments together are one chain, the client's certificate first."
    },
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {"0:authenticated", "1:rejected", "2:bad settings, files or usage"})
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private TimeOption time;
  @Mixin private ChainInput input;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The settings: YAML, JSON or properties.")
  private @Nullable Path settings;

  @Option(
      names = "--ca",
      paramLabel = "FILE",
      description =
          "In place of --config: CAs to trust, with default settings, so no revocation check.")
  private List<Path> authorities = new ArrayList<>();

  @Option(names = Main.JSON, description = "Print one JSON object, for scripts.")
  private boolean json;

  @Override
  public Integer call() throws InputException, IOException {
    input.requireSoundUsage();
    if (settings == null && authorities.isEmpty()) {
      throw new ParameterException(
          spec.commandLine(), "Missing required option: '--config=FILE' or '--ca=FILE'");
    } else if (settings == null) {
      return check(trustingAuthorities());
    } else if (!authorities.isEmpty()) {
      throw new ParameterException(spec.commandLine(), "Give --config or --ca, and not both");
    }
    try (PkiConfig config = ConfigOption.loadWithRealm(settings, time.clock())) {
      return check(config.authenticator());
    }
  }

  private int check(PkiAuthenticator authenticator) throws InputException, IOException {
    AuthenticationResult result = authenticator.authenticate(input.chain());
    RoleSources roles =
        result instanceof Authenticated user
            ? RoleSources.of(user, authenticator)
            : RoleSources.NONE;
    spec.commandLine()
        .getOut()
        .println(json ? JsonReport.of(result, roles) : TextReport.of(result, roles));
    return result instanceof Authenticated ? Main.SUCCESS : Main.REJECTED;
  }

  private PkiAuthenticator trustingAuthorities() throws InputException {
    try {
      PkiRealm realm =
          PkiRealm.builder("ca").certificateAuthorities(authorities.toArray(Path[]::new)).build();
      return PkiAuthenticator.builder().clock(time.clock()).realm(realm).build();
    } catch (ConfigurationException e) {
      // Its own message names a setting, which this user has not written.
      Problem first = e.problems().get(0);
      throw new InputException("--ca: " + first.message(), first.advice().orElse(null), e);
    }
  }
}
