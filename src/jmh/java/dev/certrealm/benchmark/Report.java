package dev.certrealm.benchmark;

import dev.certrealm.testing.KeyType;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the benchmarks of this package in one go, and prints each beside its peer. */
public final class Report {
  private static final TimeValue TURN = TimeValue.milliseconds(100);

  private final CommandLineOptions given;

  private Report(CommandLineOptions given) {
    this.given = given;
  }

  /**
   * Takes JMH's {@code -f} and {@code -v}, its {@code -wi} and {@code -i} as turns for each, and
   * patterns for the titles to run.
   */
  public static void main(String[] arguments) throws Exception {
    new Report(new CommandLineOptions(arguments)).print();
  }

  private void print() throws Exception {
    System.out.printf(
        "JDK %s; microseconds; the ratio is our figure over the peer's, with its range in forks%n",
        Runtime.version());
    printContests();
    printFootprints();
  }

  private void printContests() throws Exception {
    for (KeyType keys : List.of(KeyType.EC_P256, KeyType.RSA_2048)) {
      contest(
          "a new client, " + keys,
          new NewClientBenchmark(),
          new OptionsBuilder().param("keys", keys.name()),
          List.of(
              new Pair("certrealm", "the limit"),
              new Pair("certrealm", "JDK"),
              new Pair("certrealm with Corretto", "JDK"),
              new Pair("certrealm", "Bouncy Castle")));
      contest(
          "the same stranger again, " + keys,
          new StrangerBenchmark(),
          new OptionsBuilder().param("keys", keys.name()),
          List.of(new Pair("certrealm", "JDK")));
      once(
          "first answer, " + keys + ", ms",
          new Pair("certrealm", "JDK"),
          () -> FirstAnswer.measure(keys));
    }
    contest(
        "the same chain again",
        new RepeatBenchmark(),
        new OptionsBuilder(),
        List.of(
            new Pair("certrealm", "JDK"),
            new Pair("certrealm", "Bouncy Castle"),
            new Pair("forwarded header", "JDK"),
            new Pair("token", "JDK")));
    contest(
        "in parallel",
        new ThreadsBenchmark(),
        new OptionsBuilder(),
        List.of(
            new Pair("two threads", "one thread"),
            new Pair("two that share nothing", "one thread")));
    contest(
        "a large realm",
        new ScaleBenchmark(),
        new OptionsBuilder(),
        List.of(
            new Pair("10,000 anchors", "one of each"),
            new Pair("100,000 DNs", "one of each"),
            new Pair("10,000 rules", "10 rules")));
    contest(
        "a known client of 100 realms",
        new RealmsBenchmark(),
        new OptionsBuilder(),
        List.of(new Pair("in the last", "in the first")));
  }

  private void printFootprints() throws Exception {
    once(
        "heap for a user, bytes",
        new Pair("cached", "decoded certificate"),
        CacheFootprint::measure);
    once(
        "heap for 10,000 anchors, MB",
        new Pair("TLS context", "realm"),
        SettingsFootprint::ofAnchors);
    once(
        "heap with a file of 10,000 DNs, MB",
        new Pair("100 realms", "one"),
        SettingsFootprint::ofSharedRoles);
    once(
        "idle reload of 200 MB of CRLs, ms",
        new Pair("certrealm", "hashing them"),
        IdleReload::measure);
  }

  /** Prints the title, if it is one to run. */
  private boolean starts(String title) {
    List<String> wanted = given.getIncludes();
    if (!wanted.isEmpty()
        && wanted.stream().noneMatch(each -> Pattern.compile(each).matcher(title).find())) {
      return false;
    }
    System.out.println(title);
    return true;
  }

  private void once(String title, Pair pair, Callable<double[]> measure) throws Exception {
    if (starts(title)) {
      double[] figures = measure.call();
      System.out.println(row(pair.ours(), figures[0], pair.peer(), figures[1]));
    }
  }

  private void contest(
      String title, Contest contest, ChainedOptionsBuilder options, List<Pair> pairs)
      throws RunnerException {
    if (!starts(title)) {
      return;
    }
    int contenders = contest.contenders().size();
    options
        .include(contest.getClass().getName())
        .mode(Mode.Throughput)
        .timeUnit(TimeUnit.MICROSECONDS)
        .forks(given.getForkCount().orElse(2))
        .warmupIterations(contenders * given.getWarmupIterations().orElse(100))
        .measurementIterations(contenders * given.getMeasurementIterations().orElse(50))
        .warmupTime(TURN)
        .measurementTime(TURN)
        .verbosity(given.verbosity().orElse(VerboseMode.SILENT))
        .shouldFailOnError(true);
    Scores scores = new Scores(contest.contenders(), new Runner(options.build()).runSingle());
    pairs.forEach(pair -> compare(scores, pair.ours(), pair.peer()));
  }

  private static void compare(Scores scores, String ours, String peer) {
    DoubleSummaryStatistics ratios = scores.ratios(ours, peer);
    System.out.printf(
        Locale.ROOT,
        "%s  (%.4f to %.4f)%n",
        row(ours, scores.micros(ours), peer, scores.micros(peer)),
        ratios.getMin(),
        ratios.getMax());
  }

  private static String row(String ours, double ourFigure, String peer, double peersFigure) {
    return String.format(
        Locale.ROOT,
        "  %-24s %9.3f   %-24s %9.3f   %8.4f",
        ours,
        ourFigure,
        peer,
        peersFigure,
        ourFigure / peersFigure);
  }

  private record Pair(String ours, String peer) {}
}
