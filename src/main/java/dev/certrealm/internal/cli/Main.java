package dev.certrealm.internal.cli;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.StartupSummary;
import dev.certrealm.internal.diagnostics.SafeText;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of the command-line jar. */
@Command(
    name = "certrealm",
    description = "Authenticates X.509 client certificates.",
    subcommands = {CheckCommand.class, ValidateCommand.class, ServeCommand.class},
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT)
public final class Main {
  static final int SUCCESS = 0;
  static final int REJECTED = 1;
  static final int BAD_INPUT = 2;

  private Main() {}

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

  static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(Main::explainUsage)
        .setExecutionExceptionHandler(Main::explainFailure);
  }

  private static int explainUsage(ParameterException mistake, String[] arguments) {
    CommandLine command = mistake.getCommandLine();
    PrintWriter err = command.getErr();
    err.println(SafeText.escape(String.valueOf(mistake.getMessage())));
    UnmatchedArgumentException.printSuggestions(mistake, err);
    command.usage(err);
    return BAD_INPUT;
  }

  private static int explainFailure(Exception failure, CommandLine command, ParseResult parsed) {
    if (failure instanceof ConfigurationException) {
      command.getErr().println(StartupSummary.of(failure));
    } else {
      // Anything else is a bug in certrealm, so print the stack trace.
      failure.printStackTrace(command.getErr());
    }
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
