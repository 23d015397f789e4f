package example;

import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes the staff's CA among the application's resources, and all else to a folder. */
public final class MakeCertificates {
  private MakeCertificates() {}

  public static void main(String[] args) throws IOException {
    Path pki = Files.createDirectories(Path.of(args[1]));
    TestCa staff = TestCa.root("CN=Staff CA").issue();
    TestCa machines = TestCa.root("CN=Machines CA").issue();
    TestCa next = TestCa.root("CN=Next CA").issue();
    // The handshake takes all three, so that it is the realms that tell them apart.
    Files.writeString(
        pki.resolve("handshake-cas.pem"),
        Files.readString(staff.writePem(Path.of(args[0], "staff-ca.pem")))
            + Files.readString(machines.writePem(pki.resolve("machines-ca.pem")))
            + Files.readString(next.writePem(pki.resolve("next-ca.pem"))));
    write(staff.server().issue(), pki, "server");
    write(staff.issue("CN=alice"), pki, "alice");
    write(staff.issue("CN=bob"), pki, "bob");
    write(machines.issue("CN=robot"), pki, "robot");
    write(next.issue("CN=newcomer"), pki, "newcomer");
  }

  private static void write(TestCertificate certificate, Path folder, String name) {
    certificate.writePem(folder.resolve(name + ".pem"));
    certificate.writeKeyPem(folder.resolve(name + ".key"));
  }
}
