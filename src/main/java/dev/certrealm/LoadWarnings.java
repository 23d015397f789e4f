package dev.certrealm;

import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.trust.ListedCertificate;
import dev.certrealm.x509.ParsedCertificate;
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
final class LoadWarnings {
  private static final Logger LOG = LoggerFactory.getLogger(PkiRealm.class);

  private LoadWarnings() {}

  static void log(List<PkiRealm> realms, Instant now) {
    Map<Path, PkiRealm> firstReaders = new HashMap<>();
    for (PkiRealm realm : realms) {
      for (ListedCertificate listed : realm.certificates()) {
        String source = SafeText.escape(listed.source());
        listed
            .dateWarning(now)
            .ifPresent(
                fact ->
                    LOG.warn(
                        "Realm {}: {} in {} {}", realm.name(), listed.certificate(), source, fact));
      }
      realm.warningsAt(now).forEach(warning -> LOG.warn("Realm {}: {}", realm.name(), warning));
      for (Path file : realm.roleTable().files()) {
        PkiRealm other = firstReaders.putIfAbsent(identityOf(file), realm);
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

  private static Set<ParsedCertificate> anchorsOf(PkiRealm realm) {
    return realm.certificates().stream()
        .filter(listed -> listed.role() != ListedCertificate.Role.INTERMEDIATE)
        .map(ListedCertificate::certificate)
        .collect(Collectors.toSet());
  }
}
