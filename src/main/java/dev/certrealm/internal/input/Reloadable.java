package dev.certrealm.internal.input;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A value that is made from files, and made again when they change: whole or not at all, unless its
 * loader keeps each file apart. Thread-safe.
 */
public final class Reloadable<T> {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.input.Reloadable");
  private static final int MOST_ATTEMPTS = 3;
  // After this many polls, files that keep changing are read anyway, and a failed load is retried.
  private static final int MOST_STALE_POLLS = 40;

  private final String what;
  private final String prefix;
  private final List<Path> files;
  private final Supplier<Fingerprint> inputs;
  private final Loader<T> loader;

  // Written only under the lock.
  private volatile long version;
  private volatile long failures;
  private volatile T value;
  private volatile List<Problem> standingProblems = List.of();
  private Fingerprint loaded;
  private Fingerprint lastTried;
  private Fingerprint lastSeen;
  private int stalePolls;

  private Reloadable(
      String what,
      String prefix,
      List<Path> files,
      Supplier<Fingerprint> inputs,
      Loader<T> loader,
      Fingerprint loaded,
      T value) {
    this.what = what;
    this.prefix = prefix;
    this.files = files;
    this.inputs = inputs;
    this.loader = loader;
    this.loaded = loaded;
    this.lastTried = loaded;
    this.lastSeen = loaded;
    this.value = value;
  }

  /**
   * Loads the value, or returns nothing after adding problems.
   *
   * @param what names it in the log, as in "the trust"
   * @param files the files and folders that the loader reads, or would if they existed
   */
  public static <T> Optional<Reloadable<T>> load(
      String what, Collection<Path> files, Loader<T> loader, Problems problems) {
    return load(what, files, () -> 0, loader, problems);
  }

  /** Loads a value that also has inputs other than files, whose changes a version counts. */
  public static <T> Optional<Reloadable<T>> load(
      String what,
      Collection<Path> files,
      LongSupplier otherInputs,
      Loader<T> loader,
      Problems problems) {
    List<Path> watched = files.stream().distinct().toList();
    Supplier<Fingerprint> inputs = () -> Fingerprint.of(watched).and(otherInputs.getAsLong());
    // Taken before loading, so that the next poll detects a change made during the load.
    Fingerprint before = inputs.get();
    int problemsBefore = problems.count();
    String prefix = problems.nameOf("");
    return loader
        .load(problems, null)
        .filter(value -> problems.count() == problemsBefore)
        .map(
            value ->
                new Reloadable<>(
                    what + " of " + prefix, prefix, watched, inputs, loader, before, value));
  }

  /** Returns the last good value. */
  public T get() {
    return value;
  }

  /** Returns a number that grows with each change. Read it before {@link #get()}. */
  public long version() {
    return version;
  }

  /** Returns words for it, as in "the trust of realms.staff". */
  public String name() {
    return SafeText.escape(what);
  }

  /** Returns why its last reload failed, or nothing if what is in force is what the files hold. */
  public List<Problem> problems() {
    return standingProblems;
  }

  /** Returns how many changes have been taken, or how many have been refused. */
  public long reloads(boolean ofSuccesses) {
    return ofSuccesses ? version : failures;
  }

  /** Returns the files and folders that it depends on. */
  public List<Path> files() {
    return files;
  }

  /**
   * Reloads if the files have changed and are as they were at the last call, so that one that is
   * still being written is left alone. Returns whether a change is waiting for the next call.
   */
  public synchronized boolean poll() {
    Fingerprint current = inputs.get();
    boolean isSettled = current.equals(lastSeen);
    lastSeen = current;
    stalePolls = current.equals(loaded) ? 0 : stalePolls + 1;
    if ((isSettled && !current.equals(lastTried)) || stalePolls > MOST_STALE_POLLS) {
      stalePolls = 0;
      attempt(current);
    }
    return !isSettled;
  }

  /** Reloads if the files have changed. Returns the problems that keep the last good value. */
  public synchronized List<Problem> reload() {
    Problems problems = new Problems(prefix);
    for (int i = 0; i < MOST_ATTEMPTS; i++) {
      Optional<List<Problem>> outcome = attempt(inputs.get());
      if (outcome.isPresent()) {
        return outcome.get();
      }
    }
    problems.add("", "the files of " + what + " keep changing", "reload once they are written");
    return problems.toException(what).problems();
  }

  /** Returns nothing if the files changed while they were read. */
  private synchronized Optional<List<Problem>> attempt(Fingerprint current) {
    if (current.equals(loaded)) {
      lastTried = current;
      standingProblems = List.of();
      return Optional.of(List.of());
    }
    Problems problems = new Problems(prefix);
    Optional<T> next = Optional.empty();
    try {
      next = loader.load(problems, value);
    } catch (RuntimeException e) {
      problems.add("", "loading failed", null, e, 0);
    }
    if (!current.equals(inputs.get())) {
      return Optional.empty();
    }
    boolean isNewFailure = !current.equals(lastTried);
    lastTried = current;
    if (problems.count() > 0) {
      if (loader.keepsFilesApart() && next.isPresent() && !next.get().equals(value)) {
        loaded = Fingerprint.NONE;
        value = next.get();
        version++;
      }
      ConfigurationException failure = problems.toException(what);
      standingProblems = failure.problems();
      if (isNewFailure) {
        failures++;
        LOG.warn(
            "The last good state{} stays in force. {}",
            loader.keepsFilesApart() ? " of each of these files" : "",
            failure.getMessage());
      }
      return Optional.of(failure.problems());
    }
    standingProblems = List.of();
    loaded = current;
    value = next.orElseThrow();
    version++;
    LOG.info("Reloaded {}", SafeText.escape(what));
    return Optional.of(List.of());
  }

  /** Reads the files. */
  public interface Loader<T> {
    /**
     * Returns the value, which is dropped if this adds a problem. It may then return nothing.
     *
     * @param previous the value in force, or null at the first load
     */
    Optional<T> load(Problems problems, @Nullable T previous);

    /**
     * Tells whether a reloaded value counts despite problems, as it has each file's last good
     * state.
     */
    default boolean keepsFilesApart() {
      return false;
    }
  }
}
