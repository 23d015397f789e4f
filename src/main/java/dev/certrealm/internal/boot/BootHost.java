package dev.certrealm.internal.boot;

import dev.certrealm.internal.config.Host;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.path.LiveStore;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.core.io.ResourceLoader;

/** Gives the loader Boot's locations and SSL bundles. */
final class BootHost implements Host, Closeable {
  private final Locations locations;
  private final Supplier<@Nullable SslBundles> registry;
  private final AtomicLong updates = new AtomicLong();
  private volatile Runnable onUpdate = () -> {};

  BootHost(ResourceLoader resources, Supplier<@Nullable SslBundles> registry) {
    this.locations = new Locations(resources);
    this.registry = registry;
  }

  @Override
  public Path locate(String location) throws InputException {
    return locations.locate(location);
  }

  @Override
  public LiveStore bundle(String name) throws InputException {
    SslBundles bundles = registry.get();
    List<String> known = bundles == null ? List.of() : bundles.getBundleNames();
    if (bundles == null || !known.contains(name)) {
      throw new InputException(
          "there is no SSL bundle named "
              + SafeText.quote(name)
              + (known.isEmpty() ? "" : ", only " + known),
          "declare it below spring.ssl.bundle");
    }
    BundleStore store = new BundleStore(bundles, name, new AtomicLong());
    bundles.addBundleUpdateHandler(
        name,
        updated -> {
          store.replacements().incrementAndGet();
          updates.incrementAndGet();
          onUpdate.run();
        });
    return store;
  }

  /** Runs this after each update of a bundle in use, and now if one has come during the load. */
  void onBundleUpdate(Runnable action) {
    onUpdate = action;
    if (updates.get() > 0) {
      action.run();
    }
  }

  @Override
  public void close() throws IOException {
    onUpdate = () -> {};
    locations.close();
  }

  private record BundleStore(SslBundles bundles, String bundle, AtomicLong replacements)
      implements LiveStore {
    @Override
    public String name() {
      return "the SSL bundle " + SafeText.quote(bundle);
    }

    @Override
    public long version() {
      return replacements.get();
    }

    @Override
    public KeyStore current() throws InputException {
      KeyStore store;
      try {
        store = bundles.getBundle(bundle).getStores().getTrustStore();
      } catch (RuntimeException e) {
        throw new InputException(
            "the trust store of " + name() + " does not load", "check its files", e);
      }
      // To Boot, no trust store means the JDK's, whose public CAs would issue any name.
      if (store == null) {
        throw new InputException(name() + " has no trust store", "set its truststore");
      }
      return store;
    }
  }
}
