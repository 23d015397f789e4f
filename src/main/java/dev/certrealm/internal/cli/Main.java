package dev.certrealm.internal.cli;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of the command-line jar. */
@Command(
    name = "certrealm",
    description = "Authenticates X.509 client certificates.",
    subcommands = {
      CheckCommand.class,
      InspectCommand.class,
      ValidateCommand.class,
      ServeCommand.class
    },
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT)
public final class Main {
  static final int SUCCESS = 0;
  static final int REJECTED = 1;
  static final int ENDING_SOON = 1;
  static final int BAD_INPUT = 2;

  static final String JSON = "--json";

  private final Terminal terminal;

  private Main(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Runs a command. */
  public static void main(String[] arguments) {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.showThreadName", "false");
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.showLogName", "false");
    int status = commandLine().execute(arguments);
    // Under `mvn exec:java`, exiting would end Maven too.
    if (status != SUCCESS) {
      System.exit(status);
    }
  }

  static Terminal terminalOf(CommandSpec command) {
    return ((Main) command.root().userObject()).terminal;
  }

  static CommandLine commandLine() {
    return commandLine(Terminal.ofProcess());
  }

  static CommandLine commandLine(Terminal terminal) {
    return new CommandLine(new Main(terminal))
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(Main::explainUsage)
        .setExecutionExceptionHandler(Main::explainFailure);
  }

  private static int explainUsage(ParameterException mistake, String[] arguments) {
    CommandLine command = mistake.getCommandLine();
    PrintWriter err = command.getErr();
    String message =
        SafeText.escape(unlessKey(withoutValues(mistake, arguments), List.of(arguments)));
    err.println(message);
    UnmatchedArgumentException.printSuggestions(mistake, err);
    command.usage(err);
    return endWithError(message, command, List.of(arguments));
  }

  /** What follows a mistyped option, in the same word or as the next, may be a secret. */
  private static String withoutValues(ParameterException mistake, String[] arguments) {
    String message = String.valueOf(mistake.getMessage());
    if (mistake instanceof UnmatchedArgumentException rest && !rest.getUnmatched().isEmpty()) {
      String kind = rest.isUnknownOption() ? "Unknown option" : "Unmatched argument";
      message = kind + ": '" + rest.getUnmatched().get(0) + "'";
    }
    for (String word : arguments) {
      if (word.startsWith("-")) {
        message = message.replace(word + "'", optionIn(word) + "'");
      }
    }
    return message;
  }

  /** A short option is one letter, and its value may follow at once, as in MySQL's -pSECRET. */
  private static String optionIn(String word) {
    return word.startsWith("--")
        ? word.split("[=:\\s]", 2)[0]
        : word.substring(0, Math.min(2, word.length()));
  }

  private static int explainFailure(Exception failure, CommandLine command, ParseResult parsed) {
    String message = unlessKey(String.valueOf(failure.getMessage()), parsed.originalArgs());
    if (failure instanceof ConfigurationException || failure instanceof InputException) {
      command.getErr().println(message);
    } else {
      // Anything else is a bug in certrealm, so print the stack trace.
      failure.printStackTrace(command.getErr());
    }
    return endWithError(message, command, parsed.originalArgs());
  }

  /** A message may repeat an argument, and must not where that is a key. */
  private static String unlessKey(String message, List<String> arguments) {
    return arguments.stream().anyMatch(word -> word.contains("PRIVATE KEY-----"))
        ? "an argument holds a private key; give the name of a file of certificates"
        : message;
  }

  /** It looks at the words themselves, since parsing may have stopped before it came to --json. */
  private static int endWithError(String message, CommandLine command, List<String> arguments) {
    if (arguments.stream()
        .takeWhile(word -> !word.equals("--"))
        .anyMatch(word -> word.equals(JSON) || word.equalsIgnoreCase(JSON + "=true"))) {
      command.getOut().println(JsonReport.ofError(message));
    }
    command.getOut().flush();
    command.getErr().flush();
    return BAD_INPUT;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"certrealm " + (version == null ? "(unpackaged)" : version)};
    }
  }
}
