package dev.certrealm.benchmark;

import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.concurrent.Callable;

/** Measures what stays on the heap after a collection. */
final class Heap {
  private Heap() {}

  /** Returns what the loader's result holds on to. */
  static double megabytesOf(Callable<Object> loader) throws Exception {
    // The first load also fills the heap with classes' own data.
    loader.call();
    long before = used();
    Object loaded = loader.call();
    try {
      return (used() - before) / 1e6;
    } finally {
      Reference.reachabilityFence(loaded);
    }
  }

  static long used() {
    System.gc();
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
