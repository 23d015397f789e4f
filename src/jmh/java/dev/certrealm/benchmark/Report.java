package dev.certrealm.benchmark;

import dev.certrealm.testing.KeyType;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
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
   * Takes JMH's {@code -f} and {@code -v}, and its {@code -wi} and {@code -i} as turns for each.
   */
  public static void main(String[] arguments) throws Exception {
    new Report(new CommandLineOptions(arguments)).print();
  }

  private void print() throws Exception {
    System.out.printf(
        "JDK %s; microseconds; the ratio is the peer's figure over ours, with its range in forks%n",
        Runtime.version());
    for (KeyType keys : List.of(KeyType.EC_P256, KeyType.RSA_2048)) {
      Scores fresh =
          run(
              "a new client, " + keys,
              new NewClientBenchmark(),
              new OptionsBuilder().param("keys", keys.name()));
      compare(fresh, "certrealm", "JDK");
      compare(fresh, "certrealm with Corretto", "JDK");
      compare(fresh, "certrealm", "Bouncy Castle");
    }
    Scores again = run("the same chain again", new RepeatBenchmark(), new OptionsBuilder());
    compare(again, "certrealm", "JDK");
    compare(again, "certrealm", "Bouncy Castle");
    compare(again, "forwarded header", "JDK");
    compare(again, "token", "JDK");
    compare(again, "stranger", "JDK's stranger");
    Scores threads = run("in parallel", new ThreadsBenchmark(), new OptionsBuilder());
    compare(threads, "two threads", "one thread");
    compare(threads, "two that share nothing", "one thread");
    Scores scale = run("a large realm", new ScaleBenchmark(), new OptionsBuilder());
    compare(scale, "10,000 anchors", "one of each");
    compare(scale, "100,000 DNs", "one of each");

    System.out.println("once");
    double[] millis = FirstAnswer.measure();
    System.out.println(row("first answer, ms", millis[0], "JDK", millis[1]));
    double[] bytes = CacheFootprint.measure();
    System.out.println(row("cached user, bytes", bytes[0], "decoded certificate", bytes[1]));
  }

  private Scores run(String title, Contest contest, ChainedOptionsBuilder options)
      throws RunnerException {
    System.out.println(title);
    int contenders = contest.contenders().size();
    options
        .include(contest.getClass().getName())
        .mode(Mode.Throughput)
        .timeUnit(TimeUnit.MICROSECONDS)
        .forks(given.getForkCount().orElse(3))
        .warmupIterations(contenders * given.getWarmupIterations().orElse(100))
        .measurementIterations(contenders * given.getMeasurementIterations().orElse(50))
        .warmupTime(TURN)
        .measurementTime(TURN)
        .verbosity(given.verbosity().orElse(VerboseMode.SILENT))
        .shouldFailOnError(true);
    return new Scores(contest.contenders(), new Runner(options.build()).runSingle());
  }

  private static void compare(Scores scores, String ours, String peer) {
    DoubleSummaryStatistics ratios = scores.ratios(ours, peer);
    System.out.printf(
        Locale.ROOT,
        "%s  (%.3f to %.3f)%n",
        row(ours, scores.micros(ours), peer, scores.micros(peer)),
        ratios.getMin(),
        ratios.getMax());
  }

  private static String row(String ours, double ourFigure, String peer, double peersFigure) {
    return String.format(
        Locale.ROOT,
        "  %-24s %9.3f   %-24s %9.3f   %7.3f",
        ours,
        ourFigure,
        peer,
        peersFigure,
        peersFigure / ourFigure);
  }
}
