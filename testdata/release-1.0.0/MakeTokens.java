import dev.certrealm.config.PkiConfig;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.delegation.TokenStore;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.postgresql.ds.PGSimpleDataSource;

/** Has 1.0.0 write tokens to H2, and to the empty PostgreSQL database whose URL is given. */
public final class MakeTokens {
  private static final Path FOLDER = Path.of("testdata/release-1.0.0");
  private static final Instant START = Instant.parse("2026-06-01T12:00:00Z");
  private static final Delegator KIBANA = Delegator.of("kibana", "file", Set.of("kibana_system"));
  private static final Delegator PORTAL = Delegator.of("pör\"tal\\", "ldap", Set.of("superuser"));

  private MakeTokens() {}

  public static void main(String[] arguments) throws Exception {
    TestCa root = TestCa.create(TestClock.at(START));
    root.writePem(FOLDER.resolve("ca.pem"));
    TestCertificate alice =
        root.intermediate("CN=Staff CA, O=Example").issue().issue("UID=alice, O=Example");
    alice.writePem(FOLDER.resolve("alice.pem"));

    JdbcDataSource h2 = new JdbcDataSource();
    h2.setURL("jdbc:h2:mem:tokens");
    try (Connection open = h2.getConnection()) {
      fill("h2", h2, root, alice);
      open.createStatement().execute("SCRIPT NOSETTINGS TO '" + FOLDER.resolve("h2.sql") + "'");
    }
    PGSimpleDataSource postgres = new PGSimpleDataSource();
    postgres.setURL(arguments[0]);
    fill("postgres", postgres, root, alice);
  }

  private static void fill(String name, DataSource database, TestCa root, TestCertificate alice)
      throws Exception {
    TestClock clock = TestClock.at(START);
    Map<String, String> tokens = new TreeMap<>();
    try (PkiConfig config =
        PkiConfig.loader()
            .clock(clock)
            .tokenStore(TokenStore.jdbc(database))
            .load(FOLDER.resolve("certrealm.yml"))) {
      Delegation delegation = config.delegation();
      tokens.put("expired", issue(delegation, KIBANA, root.issue("CN=bob")));
      clock.advance(Duration.ofMinutes(10));
      tokens.put("staff", issue(delegation, KIBANA, alice));
      tokens.put("guest", issue(delegation, KIBANA, root.issue("CN=alice")));
      tokens.put("unicode", issue(delegation, PORTAL, root.issue("CN=Zoë O'Neil 山田")));
      tokens.put("ended", issue(delegation, KIBANA, alice));
      delegation.endToken(tokens.get("ended"));
    }
    Files.write(
        FOLDER.resolve(name + ".properties"),
        tokens.entrySet().stream().map(each -> each.getKey() + "=" + each.getValue()).toList());
  }

  private static String issue(Delegation delegation, Delegator delegator, TestCertificate user) {
    return delegation.issueToken(delegator, user.chain()).token().orElseThrow().value();
  }
}
