package dev.certrealm.internal.tokens;

import dev.certrealm.support.Program;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;
import org.mariadb.jdbc.MariaDbDataSource;

/** A MariaDB server on loopback, which reads none of this host's option files. */
final class MariaDb {
  private static final int MOST_TRIES = 600;
  private static final String USER = "--user=" + System.getProperty("user.name");

  private final Path folder;
  private final int port;
  private Process process;

  /** Creates its files in the folder, and starts it on a free port. */
  MariaDb(Path folder) throws Exception {
    this.folder = folder;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Program.output(
        folder,
        "mariadb-install-db",
        "--no-defaults",
        USER,
        "--datadir=" + folder.resolve("data"),
        "--auth-root-authentication-method=normal",
        "--skip-name-resolve",
        "--skip-test-db");
    start();
  }

  DataSource emptyDatabase() throws SQLException {
    try (Connection connection = database("").getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute("DROP DATABASE IF EXISTS certrealm");
      statement.execute("CREATE DATABASE certrealm");
    }
    return database("certrealm");
  }

  void start() throws IOException, InterruptedException {
    // Debian keeps servers in a folder that only root has on its path.
    Path debian = Path.of("/usr/sbin/mariadbd");
    Path log = folder.resolve("log");
    process =
        new ProcessBuilder(
                Files.isExecutable(debian) ? debian.toString() : "mariadbd",
                "--no-defaults",
                USER,
                "--datadir=" + folder.resolve("data"),
                "--socket=" + folder.resolve("socket"),
                "--bind-address=127.0.0.1",
                "--port=" + port,
                "--skip-name-resolve")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    for (int i = 0; i < MOST_TRIES && process.isAlive(); i++) {
      try {
        database("").getConnection().close();
        return;
      } catch (SQLException notYet) {
        Thread.sleep(100);
      }
    }
    stop();
    throw new AssertionError("MariaDB did not start: " + Files.readString(log));
  }

  void stop() throws InterruptedException {
    process.destroy();
    process.waitFor();
  }

  private DataSource database(String name) throws SQLException {
    return new MariaDbDataSource("jdbc:mariadb://127.0.0.1:" + port + "/" + name + "?user=root");
  }
}
