package dev.certrealm.support;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;

/** A PostgreSQL server on loopback, for the tests of the interop profile. */
public final class Postgres {
  private final Path folder;
  private final int port;

  private Postgres(Path folder, int port) {
    this.folder = folder;
    this.port = port;
  }

  /** Creates a cluster in the folder, and starts it on a free port. */
  public static Postgres startIn(Path folder) throws Exception {
    Postgres server;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      server = new Postgres(folder, free.getLocalPort());
    }
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    server.run("initdb", "-D", "data", "-U", "certrealm", "-A", "trust", "-E", "UTF8", "--no-sync");
    server.start();
    return server;
  }

  /** Drops the token store's tables, and returns the database. */
  public DataSource emptyDatabase() throws SQLException {
    DataSource dataSource = databaseAt(port);
    try (Connection connection = dataSource.getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute("DROP TABLE IF EXISTS certrealm_tokens, certrealm_schema");
    }
    return dataSource;
  }

  /** Returns the database as it is reached through another port, such as a relay's. */
  public static DataSource databaseAt(int port) {
    PGSimpleDataSource dataSource = new PGSimpleDataSource();
    dataSource.setURL("jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=certrealm");
    return dataSource;
  }

  public int port() {
    return port;
  }

  public void start() throws Exception {
    String options = "-p " + port + " -c listen_addresses=127.0.0.1 -c unix_socket_directories=";
    run("pg_ctl", "-D", "data", "-l", "log", "-o", options, "-w", "start");
  }

  public void stop() throws Exception {
    run("pg_ctl", "-D", "data", "-m", "fast", "stop");
  }

  /** Debian keeps these programs off the path, and they refuse to run as root. */
  private void run(String program, String... arguments) throws Exception {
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
