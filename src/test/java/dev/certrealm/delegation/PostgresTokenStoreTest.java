package dev.certrealm.delegation;

import dev.certrealm.support.Program;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.postgresql.ds.PGSimpleDataSource;

@Tag("interop")
class PostgresTokenStoreTest extends DatabaseStoreContract {
  @TempDir private static Path folder;
  private static int port;

  private final PGSimpleDataSource dataSource = new PGSimpleDataSource();

  @BeforeAll
  static void createCluster() throws Exception {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    postgres("initdb", "-D", "data", "-U", "certrealm", "-A", "trust", "-E", "UTF8", "--no-sync");
    start();
  }

  @AfterAll
  static void stopCluster() throws Exception {
    postgres("pg_ctl", "-D", "data", "-m", "immediate", "stop");
  }

  @BeforeEach
  void emptyTheDatabase() throws SQLException {
    dataSource.setURL("jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=certrealm");
    new Database(dataSource).update("DROP TABLE IF EXISTS certrealm_tokens, certrealm_schema");
  }

  @Override
  DataSource dataSource() {
    return dataSource;
  }

  @Override
  void stopDatabase() throws Exception {
    postgres("pg_ctl", "-D", "data", "-m", "fast", "stop");
  }

  @Override
  void startDatabase() throws Exception {
    start();
  }

  private static void start() throws Exception {
    String options = "-p " + port + " -c listen_addresses=127.0.0.1 -c unix_socket_directories=";
    postgres("pg_ctl", "-D", "data", "-l", "log", "-o", options, "-w", "start");
  }

  /** Debian keeps these programs off the path, and they refuse to run as root. */
  private static void postgres(String program, String... arguments) throws Exception {
    List<String> command = new ArrayList<>();
    if (System.getProperty("user.name").equals("root")) {
      command.addAll(List.of("runuser", "-u", "postgres", "--"));
    }
    Path debian = Path.of("/usr/lib/postgresql");
    try (Stream<Path> versions = Files.isDirectory(debian) ? Files.list(debian) : Stream.empty()) {
      command.add(
          versions.max(Comparator.naturalOrder()).map(home -> home + "/bin/").orElse("") + program);
    }
    command.addAll(List.of(arguments));
    Program.output(folder, command.toArray(String[]::new));
  }
}
