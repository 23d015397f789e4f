package dev.certrealm.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.nio.file.Files;
import java.nio.file.Path;
import org.bouncycastle.pkcs.PKCS12PfxPduBuilder;
import org.bouncycastle.pkcs.jcajce.JcaPKCS12SafeBagBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which certificates of an {@code openssl pkcs12 -export} file belong to its key. */
class KeyChainInStoreTest {
  private final TestCa root = TestCa.root("CN=Root", TestClock.at(SettingsFolder.NOW)).issue();
  private final TestCertificate holder =
      root.intermediate("CN=Issuing CA").issue().issue("CN=holder");
  @TempDir private Path folder;

  @Test
  void rootThatTheChainReachesIsNoAnchor() throws Exception {
    Store store = read(Stores.openSsl(Stores.OpenSsl.MODERN, "", holder, root.certificate()));

    assertThatThrownBy(store::anchors).hasMessageContaining("no trusted certificate");
  }

  /** Nothing in the file tells it from a CA that was added in order to be trusted. */
  @Test
  void rootThatTheChainDoesNotReachBelongsToNoKeyAndIsAnAnchor() throws Exception {
    PKCS12PfxPduBuilder pfx = new PKCS12PfxPduBuilder();
    pfx.addData(new JcaPKCS12SafeBagBuilder(holder.certificate()).build());
    pfx.addData(new JcaPKCS12SafeBagBuilder(root.certificate()).build());
    pfx.addData(new JcaPKCS12SafeBagBuilder(holder.keyPair().getPrivate()).build());

    assertThat(read(pfx.build(null, null).getEncoded("DER")).anchors())
        .containsExactly(root.certificate(), holder.certificate());
  }

  private Store read(byte[] content) throws Exception {
    return Store.read(Files.write(folder.resolve("store.p12"), content), new char[0], "password");
  }
}
