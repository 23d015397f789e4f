package dev.certrealm.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** A CRL of a million entries: certrealm in a heap of 192 MB, against the JDK in one of 3 GB. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2)
@Measurement(iterations = 5)
public class LargeCrlBenchmark {
  private static final int ENTRIES = 1_000_000;
  private static final String SMALL_HEAP = "-Xmx192m";
  private static final String LARGE_HEAP = "-Xmx3g";

  private LargeCrl crl;

  /** Runs the four benchmarks and prints their ratios, and what each side keeps on the heap. */
  public static void main(String[] arguments) throws Exception {
    OptionsBuilder options = new OptionsBuilder();
    options.include(LargeCrlBenchmark.class.getName()).shouldFailOnError(true);
    Map<String, Double> millis = new HashMap<>();
    for (RunResult run : new Runner(options.build()).run()) {
      millis.put(run.getPrimaryResult().getLabel(), run.getPrimaryResult().getScore());
    }
    print("load, ms", millis.get("load"), millis.get("jdkLoad"));
    print("load and use, ms", millis.get("loadAndUse"), millis.get("jdkLoadAndUse"));
    try (LargeCrl crl = new LargeCrl(ENTRIES)) {
      System.out.printf(Locale.ROOT, "file: %.1f MB%n", Files.size(crl.file) / 1e6);
      print(
          "retained, MB",
          Heap.megabytesOf(() -> crl.use(crl.load())),
          Heap.megabytesOf(() -> crl.use(crl.loadWithJdk())));
    }
  }

  private static void print(String what, double ours, double jdk) {
    System.out.printf(
        Locale.ROOT, "%s: certrealm %.1f, JDK %.1f, ratio %.3f%n", what, ours, jdk, ours / jdk);
  }

  @Setup
  public void write() throws IOException, GeneralSecurityException {
    crl = new LargeCrl(ENTRIES);
  }

  @TearDown
  public void delete() throws IOException {
    crl.close();
  }

  @Benchmark
  @Fork(value = 1, jvmArgs = SMALL_HEAP)
  public Object load() {
    return crl.load();
  }

  @Benchmark
  @Fork(value = 1, jvmArgs = SMALL_HEAP)
  public Object loadAndUse() {
    return crl.use(crl.load());
  }

  @Benchmark
  @Fork(value = 1, jvmArgs = LARGE_HEAP)
  public Object jdkLoad() throws IOException, GeneralSecurityException {
    return crl.loadWithJdk();
  }

  @Benchmark
  @Fork(value = 1, jvmArgs = LARGE_HEAP)
  public Object jdkLoadAndUse() throws IOException, GeneralSecurityException {
    return crl.use(crl.loadWithJdk());
  }
}
