package dev.certrealm.internal.cli;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.InputFiles;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that say where a store's password is. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class PasswordOption {
  private static final String WAYS = "give it with --password-env or --password-file";

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(
      names = "--password-env",
      paramLabel = "NAME",
      description = "The environment variable that holds a store's password.")
  private @Nullable String variable;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "The file whose first line is that password. With neither, it is asked for.")
  private @Nullable Path file;

  // Were it unknown, the message about an unknown option would repeat the password.
  @Option(names = "--password", arity = "0..1", hidden = true)
  private @Nullable String asArgument;

  void requireSoundUsage() {
    if (asArgument != null) {
      throw new ParameterException(
          spec.commandLine(),
          "A password is never an argument, which other users can see; " + WAYS);
    } else if (variable != null && file != null) {
      throw new ParameterException(
          spec.commandLine(), "Give --password-env or --password-file, and not both");
    }
  }

  char[] read(String store, Terminal terminal) throws InputException {
    if (file != null) {
      return InputFiles.readText(file).lines().findFirst().orElse("").toCharArray();
    } else if (variable == null) {
      return terminal
          .prompt()
          .ask("Password for " + SafeText.escape(store) + ": ")
          .orElseThrow(
              () ->
                  new InputException(
                      "it needs a password, and there is no terminal to ask at", WAYS));
    }
    String password = terminal.environment().get(variable);
    if (password == null) {
      // The name is left out, as it may be the password itself by mistake.
      throw new InputException(
          "the variable that --password-env names is not set",
          "export it, and give its name without a $");
    }
    return password.toCharArray();
  }
}
