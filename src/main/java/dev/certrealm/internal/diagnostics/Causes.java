package dev.certrealm.internal.diagnostics;

import dev.certrealm.diagnostics.ConfigurationException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Walks any exception's causes without recursion, and without trusting its methods to work. */
public final class Causes {
  // Ends a chain whose getCause() makes a new exception each time.
  private static final int MOST_VISITS = 100_000;
  private static final int LONGEST_MESSAGE = 400;

  private Causes() {}

  /** Returns the outermost exceptions that match, among causes and suppressed exceptions. */
  public static List<Throwable> find(Throwable failure, Predicate<Throwable> matters) {
    List<Throwable> found = new ArrayList<>();
    Set<Throwable> seen = identitySet();
    Deque<Throwable> pending = new ArrayDeque<>(List.of(failure));
    while (!pending.isEmpty() && seen.size() < MOST_VISITS) {
      Throwable next = pending.pop();
      if (!seen.add(next)) {
        continue;
      }
      if (matters.test(next)) {
        found.add(next);
        continue;
      }
      Throwable[] suppressed = next.getSuppressed();
      for (int i = suppressed.length - 1; i >= 0; i--) {
        pending.push(suppressed[i]);
      }
      Throwable cause = causeOf(next);
      if (cause != null) {
        pending.push(cause);
      }
    }
    return found;
  }

  /** Tells whether the other is the failure itself or one of its causes, not a suppressed one. */
  public static boolean leadsTo(Throwable failure, Throwable other) {
    Set<Throwable> links = identitySet();
    chain(failure, links);
    return links.contains(other);
  }

  /** Returns the root cause, then that of each suppressed exception. */
  public static List<Throwable> roots(Throwable failure) {
    List<Throwable> roots = new ArrayList<>();
    Set<Throwable> seen = identitySet();
    Deque<Throwable> starts = new ArrayDeque<>(List.of(failure));
    while (!starts.isEmpty()) {
      List<Throwable> chain = chain(starts.remove(), seen);
      chain.forEach(link -> Collections.addAll(starts, link.getSuppressed()));
      // A chain that runs into an earlier one has that one's root.
      if (!chain.isEmpty() && (roots.isEmpty() || causeOf(last(chain)) == null)) {
        roots.add(last(chain));
      }
    }
    return roots;
  }

  /** Returns the exception and its causes, less the wrappers that only repeat their cause. */
  public static List<Throwable> worthTelling(Throwable failure) {
    List<Throwable> chain = chain(failure, identitySet());
    List<Throwable> kept = new ArrayList<>();
    for (int i = 0; i < chain.size(); i++) {
      if (i == chain.size() - 1 || !onlyRepeats(chain.get(i), chain.get(i + 1))) {
        kept.add(chain.get(i));
      }
    }
    return kept;
  }

  /** Returns one line with the message and the type. */
  public static String describe(Throwable failure) {
    String simpleName = failure.getClass().getSimpleName();
    String type = simpleName.isEmpty() ? failure.getClass().getName() : simpleName;
    String message = messageOf(failure);
    Throwable cause = causeOf(failure);
    if (cause instanceof ConfigurationException) {
      message = message.replace(cause.toString(), "").replace(messageOf(cause), "");
    }
    message = SafeText.shorten(message, LONGEST_MESSAGE).strip().replaceAll("\\s+", " ");
    return message.isEmpty() ? type : SafeText.escape(message) + " (" + type + ")";
  }

  public static String messageOf(Throwable failure) {
    try {
      String message = failure.getMessage();
      return message == null ? "" : message;
    } catch (RuntimeException | StackOverflowError e) {
      return "";
    }
  }

  private static boolean onlyRepeats(Throwable wrapper, Throwable cause) {
    String message = messageOf(wrapper);
    String type = cause.getClass().getName();
    return message.isBlank()
        || message.equals(type)
        || message.equals(messageOf(cause))
        || message.equals(type + ": " + messageOf(cause));
  }

  private static List<Throwable> chain(Throwable start, Set<Throwable> seen) {
    List<Throwable> chain = new ArrayList<>();
    Throwable link = start;
    while (link != null && seen.size() < MOST_VISITS && seen.add(link)) {
      chain.add(link);
      link = causeOf(link);
    }
    return chain;
  }

  private static @Nullable Throwable causeOf(Throwable failure) {
    try {
      return failure.getCause();
    } catch (RuntimeException | StackOverflowError e) {
      return null;
    }
  }

  private static Throwable last(List<Throwable> chain) {
    return chain.get(chain.size() - 1);
  }

  private static Set<Throwable> identitySet() {
    return Collections.newSetFromMap(new IdentityHashMap<>());
  }
}
