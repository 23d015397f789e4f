package dev.certrealm.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoundedCacheTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 3, 16, 17, 100})
  void neverWeighsMoreThanItsBound(int bound) {
    BoundedCache<Integer, String> cache = new BoundedCache<>(2L * bound, (key, value) -> 2);

    for (int i = 1; i <= 200; i++) {
      cache.put(i, "value");
      assertThat(cache.size()).isEqualTo(Math.min(i, bound));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 40})
  void keepsAndRemovesEntriesWhetherFewOrMany(int count) {
    BoundedCache<Integer, Integer> cache = new BoundedCache<>(1000, (key, value) -> 1);
    IntStream.range(0, count).forEach(i -> cache.put(i, -i));
    IntStream.range(0, count).forEach(i -> assertThat(cache.get(i)).isEqualTo(-i));

    cache.remove(1);
    cache.removeIf(value -> value == -2);
    assertThat(cache.get(1)).isNull();
    assertThat(cache.get(2)).isNull();
    assertThat(cache.size()).isEqualTo(count - 2);

    cache.clear();
    assertThat(cache.size()).isZero();
  }

  @Test
  void losesNothingWhenThreadsFillItTogether() {
    for (int round = 0; round < 200; round++) {
      BoundedCache<Integer, Integer> cache = new BoundedCache<>(1000, (key, value) -> 1);

      IntStream.range(0, 64).parallel().forEach(i -> cache.put(i, i));

      assertThat(cache.size()).isEqualTo(64);
    }
  }
}
