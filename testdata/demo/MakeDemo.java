import dev.certrealm.testing.TestCa;
import java.nio.file.Path;
import java.time.Instant;

/** Writes the demo's certificates. The keys are thrown away. */
public final class MakeDemo {
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
  private static final Instant END = Instant.parse("2126-01-01T00:00:00Z");

  private MakeDemo() {}

  public static void main(String[] arguments) {
    Path folder = Path.of("testdata/demo");
    TestCa root = TestCa.root("CN=Demo Root CA, O=Example").validity(START, END).issue();
    TestCa staff = root.intermediate("CN=Demo Staff CA, O=Example").validity(START, END).issue();
    TestCa other = TestCa.root("CN=Other CA, O=Elsewhere").validity(START, END).issue();
    root.writePem(folder.resolve("ca.pem"));
    staff
        .client("CN=alice, OU=Engineering, O=Example")
        .email("alice@example.org")
        .validity(START, END)
        .issue()
        .writePem(folder.resolve("alice.pem"));
    staff
        .client("CN=expired, OU=Engineering, O=Example")
        .validity(START, Instant.parse("2026-02-01T00:00:00Z"))
        .issue()
        .writePem(folder.resolve("expired.pem"));
    other
        .client("CN=stranger, O=Elsewhere")
        .validity(START, END)
        .issue()
        .writePem(folder.resolve("stranger.pem"));
  }
}
