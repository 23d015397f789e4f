package dev.certrealm.internal.config;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.path.LiveStore;
import java.nio.file.Path;
import java.util.Map;

/**
 * A framework that holds our settings below a prefix of their own, so that every key there is ours.
 * It says what the locations and the names of bundles in them mean.
 */
public interface Host {
  Bridge<Loading> LOAD = new Bridge<>(PkiConfig.Loader.class);

  /** Returns the file or folder at a location, such as {@code classpath:ca.pem}. */
  Path locate(String location) throws InputException;

  /** Returns the trust store of an SSL bundle. */
  LiveStore bundle(String name) throws InputException;

  /** Loads a host's settings, whose keys are in our spelling. */
  interface Loading {
    PkiConfig load(PkiConfig.Loader loader, Map<String, ?> settings, Host host);
  }
}
