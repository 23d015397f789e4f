package dev.certrealm.benchmark;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;

/** Each contender's calls a microsecond: the mean of its turns, for each fork of one contest. */
final class Scores {
  private final Map<String, List<Double>> rates = new HashMap<>();

  Scores(List<Contest.Contender> contenders, RunResult run) {
    for (BenchmarkResult fork : run.getBenchmarkResults()) {
      List<IterationResult> turns = List.copyOf(fork.getIterationResults());
      for (int seat = 0; seat < contenders.size(); seat++) {
        double rate =
            IntStream.iterate(seat, turn -> turn < turns.size(), turn -> turn + contenders.size())
                .mapToDouble(turn -> turns.get(turn).getPrimaryResult().getScore())
                .average()
                .orElseThrow();
        rates.computeIfAbsent(contenders.get(seat).name(), name -> new ArrayList<>()).add(rate);
      }
    }
  }

  double micros(String contender) {
    return 1 / rates.get(contender).stream().mapToDouble(rate -> rate).average().orElseThrow();
  }

  /** Returns the first one's time over the peer's, fork by fork. */
  DoubleSummaryStatistics ratios(String contender, String peer) {
    return IntStream.range(0, rates.get(peer).size())
        .mapToDouble(fork -> rates.get(peer).get(fork) / rates.get(contender).get(fork))
        .summaryStatistics();
  }
}
