package dev.certrealm.internal.revocation;

import dev.certrealm.internal.crl.CrlFiles;
import dev.certrealm.internal.fetch.Fetching;
import dev.certrealm.internal.fetch.ListedCrls;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.ListedCertificate;
import dev.certrealm.internal.status.StatusSource;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where one checker learns a status.
 *
 * @param inOrder as they are asked
 * @param reloadables what they have read from files
 */
public record Sources(
    List<StatusSource> inOrder,
    @Nullable CrlFiles files,
    @Nullable ListedCrls listed,
    Supplier<List<ListedCertificate>> ocspSigners,
    List<Reloadable<?>> reloadables,
    Fetching fetching) {
  long version() {
    long version = fetching.version();
    for (Reloadable<?> reloadable : reloadables) {
      version += reloadable.version();
    }
    return version;
  }
}
