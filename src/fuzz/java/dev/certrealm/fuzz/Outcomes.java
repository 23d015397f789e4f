package dev.certrealm.fuzz;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.internal.diagnostics.SafeText;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;

/** Tells documented refusals from the faults that look like one. */
final class Outcomes {
  private static final Pattern LINE_BREAK = Pattern.compile("\\R");

  private Outcomes() {}

  static boolean isAccepted(AuthenticationResult result) {
    requireOneLine(result.toString());
    if (result instanceof Authenticated user) {
      requireOneLine(user.principal());
      return true;
    }
    for (Refusal refusal : ((Rejected) result).refusals()) {
      requireOneLine(refusal.toString());
      if (refusal.message().startsWith("the chain cannot be processed")) {
        throw new AssertionError(refusal.message());
      }
    }
    return false;
  }

  /** Runs what loads files, and may be refused with a list of problems. */
  static boolean loads(Callable<Boolean> load) throws Exception {
    try {
      return load.call();
    } catch (ConfigurationException e) {
      for (Problem problem : e.problems()) {
        requireOneLine(problem + problem.advice().orElse(""));
        // How a reloadable unit reports an exception that nothing expected.
        if (problem.message().equals("loading failed")) {
          throw new AssertionError(problem.toString(), problem.cause().orElse(null));
        }
      }
      return false;
    }
  }

  static void requireOneLine(String message) {
    if (LINE_BREAK.matcher(message).find()) {
      throw new AssertionError("a line break in " + SafeText.escape(message));
    }
  }
}
