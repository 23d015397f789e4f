package dev.certrealm.testing;

import java.util.Arrays;
import java.util.function.Supplier;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Gives JUnit Jupiter tests {@link TestCa} and {@link TestClock} parameters. Each test has its own,
 * shared with its {@code @BeforeEach} and {@code @AfterEach} methods; those that a constructor or
 * {@code @BeforeAll} method took serve the whole class. A second {@code TestCa} parameter is a
 * second, unrelated CA. All go by the one clock.
 */
public final class PkiExtension implements ParameterResolver {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(PkiExtension.class);

  /** JUnit calls this. */
  public PkiExtension() {}

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    Class<?> type = parameter.getParameter().getType();
    return type == TestCa.class || type == TestClock.class;
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    TestClock clock = stored(context, "clock", TestClock.class, TestClock::create);
    if (parameter.getParameter().getType() == TestClock.class) {
      return clock;
    }
    long casBefore =
        Arrays.stream(parameter.getDeclaringExecutable().getParameterTypes())
            .limit(parameter.getIndex())
            .filter(type -> type == TestCa.class)
            .count();
    return stored(context, "ca " + casBefore, TestCa.class, () -> TestCa.create(clock));
  }

  /** JUnit 5 and 6 give the store's own method for this different names. */
  private static <T> T stored(
      ExtensionContext context, String key, Class<T> type, Supplier<T> make) {
    ExtensionContext.Store store = context.getStore(NAMESPACE);
    T value = store.get(key, type);
    if (value == null) {
      value = make.get();
      store.put(key, value);
    }
    return value;
  }
}
