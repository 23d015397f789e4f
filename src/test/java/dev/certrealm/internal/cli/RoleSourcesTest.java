package dev.certrealm.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.SettingsFolder;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoleSourcesTest {
  @Test
  void checkSaysWhichMappingGaveEachRoleAndWhichDnIsBackwards(@TempDir Path temp) {
    SettingsFolder folder = new SettingsFolder(temp);
    folder.write(
        "role_mapping.yml",
        "ops: CN=alice, UID=a1, OU=Research\nadmin: OU=Research, UID=a1, CN=alice");
    folder.write(
        "rules.json",
        "{\"all\": {\"enabled\": true, \"roles\": [\"ops\", \"user\"], \"rules\": {\"all\": []}}}");
    String yaml =
        SettingsFolder.staffRealm(
            "certificate_authorities: ca.pem", "files.role_rules: rules.json");
    String settings = folder.write("c.yml", yaml + "anonymous.roles: guest").toString();
    String chain = folder.alice().writePem(folder.resolve("alice.pem")).toString();
    StringWriter out = new StringWriter();

    Main.commandLine()
        .setOut(new PrintWriter(out, true))
        .execute("check", "--at", SettingsFolder.NOW.toString(), "--config", settings, chain);

    assertThat(out.toString().replace(temp + temp.getFileSystem().getSeparator(), ""))
        .contains(
            "guest from anonymous.roles",
            "ops from role_mapping.yml, and from the mapping 'all' in rules.json",
            "user from the mapping 'all' in rules.json",
            "role_mapping.yml lists a DN for admin that would match if reversed");
  }
}
