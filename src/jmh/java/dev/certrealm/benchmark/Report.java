package dev.certrealm.benchmark;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs the benchmarks of this package in one go, and prints each beside its peer. */
public final class Report {
  private final Map<String, Double> micros = new HashMap<>();

  private Report() {}

  /** Takes JMH's options, such as {@code -f 1}; its patterns are not used. */
  public static void main(String[] arguments) throws Exception {
    CommandLineOptions given = new CommandLineOptions(arguments);
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(Report.class.getPackageName())
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.MICROSECONDS)
        .forks(given.getForkCount().orElse(2))
        .warmupIterations(given.getWarmupIterations().orElse(8))
        .measurementIterations(given.getMeasurementIterations().orElse(5))
        .warmupTime(TimeValue.seconds(1))
        .measurementTime(TimeValue.seconds(1))
        .shouldFailOnError(true);
    Report report = new Report();
    new Runner(options.build()).run().forEach(report::add);
    report.print();
  }

  private void add(RunResult run) {
    String name =
        run.getParams().getBenchmark().substring(Report.class.getPackageName().length() + 1);
    String parameters =
        run.getParams().getParamsKeys().stream()
            .map(key -> " " + run.getParams().getParam(key))
            .collect(Collectors.joining());
    micros.put(name.replace("Benchmark", "") + parameters, run.getPrimaryResult().getScore());
  }

  private void print() throws Exception {
    System.out.printf(
        "%nJDK %s; microseconds unless said; the ratio is the peer's figure over ours%n",
        Runtime.version());
    for (String keys : List.of(" EC_P256", " RSA_2048")) {
      compare("NewClient.certrealm" + keys, "NewClient.jdk" + keys);
      compare("NewClient.corretto" + keys, "NewClient.jdk" + keys);
      compare("NewClient.certrealm" + keys, "NewClient.bouncyCastle" + keys);
    }
    compare("Repeat.certrealm", "Repeat.jdk");
    compare("Repeat.certrealm", "Repeat.bouncyCastle");
    // JMH gives each thread's time for a call; two calls end in that time.
    row(
        "Repeat.twoThreads",
        micros.get("Repeat.twoThreads") / 2,
        "Repeat.certrealm",
        micros.get("Repeat.certrealm"));
    compare("Repeat.forwardedHeader", "Repeat.jdk");
    compare("Repeat.token", "Repeat.jdk");
    compare("Repeat.stranger", "Repeat.jdkStranger");
    compare("Scale.certrealm anchors", "Scale.certrealm one");
    compare("Scale.certrealm dns", "Scale.certrealm one");
    row("first answer, ms", FirstAnswer.measure("certrealm"), "jdk", FirstAnswer.measure("jdk"));
    double[] bytes = CacheFootprint.measure();
    row("cached user, bytes", bytes[0], "decoded certificate", bytes[1]);
  }

  private void compare(String ours, String peer) {
    row(ours, micros.get(ours), peer, micros.get(peer));
  }

  private static void row(String ours, double ourFigure, String peer, double peersFigure) {
    System.out.printf(
        Locale.ROOT,
        "%-30s %9.3f   %-32s %9.3f   %7.2f%n",
        ours,
        ourFigure,
        peer,
        peersFigure,
        peersFigure / ourFigure);
  }
}
