package dev.certrealm.internal.realm;

import dev.certrealm.PkiRealm;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.path.ListedCertificate;
import dev.certrealm.internal.path.Trust;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs what is allowed in the realms' settings, but is likely to be a mistake or to become one. */
public final class LoadWarnings {
  private static final Logger LOG = LoggerFactory.getLogger(PkiRealm.class);

  private LoadWarnings() {}

  public static void log(List<Realm> realms, Instant now) {
    Map<Path, Realm> firstReaders = new HashMap<>();
    for (Realm realm : realms) {
      Trust trust = realm.trust().get();
      for (ListedCertificate listed : trust.certificatesAndSigners()) {
        String source = SafeText.escape(listed.source());
        listed
            .dateWarning(now)
            .ifPresent(
                fact ->
                    LOG.warn(
                        "Realm {}: {} in {} {}", realm.name(), listed.certificate(), source, fact));
      }
      trust.warningsAt(now).forEach(warning -> LOG.warn("Realm {}: {}", realm.name(), warning));
      for (Path file : realm.roles().table().get().files()) {
        Realm other = firstReaders.putIfAbsent(identityOf(file), realm);
        if (other != null && !anchorsOf(other).equals(anchorsOf(realm))) {
          LOG.warn(
              "The realms {} and {} trust different CAs and share {}, so either CA can issue any"
                  + " name in it; give each realm its own file, or have the rules test realm.name",
              other.name(),
              realm.name(),
              SafeText.escape(file.toString()));
        }
      }
    }
  }

  private static Path identityOf(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException e) {
      return file.toAbsolutePath().normalize();
    }
  }

  private static Set<ParsedCertificate> anchorsOf(Realm realm) {
    return realm.trust().get().certificates().stream()
        .filter(listed -> listed.role() != ListedCertificate.Role.INTERMEDIATE)
        .map(ListedCertificate::certificate)
        .collect(Collectors.toSet());
  }
}
