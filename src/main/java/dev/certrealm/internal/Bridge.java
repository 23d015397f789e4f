package dev.certrealm.internal;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The one way from internal code to what a class of the API keeps private. The API class hands a
 * function over in its static initializer, so no member has to be public that users should not
 * call.
 *
 * @param <T> the function's type
 */
public final class Bridge<T> {
  private final Class<?> owner;
  private volatile @Nullable T function;

  /** {@code owner} is the API class that calls {@link #set}. */
  public Bridge(Class<?> owner) {
    this.owner = owner;
  }

  public void set(T given) {
    function = given;
  }

  public T get() {
    if (function == null) {
      try {
        MethodHandles.lookup().ensureInitialized(owner);
      } catch (IllegalAccessException e) {
        throw new IllegalStateException("every class of the API is public", e);
      }
    }
    return Objects.requireNonNull(function);
  }
}
