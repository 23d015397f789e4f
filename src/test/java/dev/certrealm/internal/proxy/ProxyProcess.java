package dev.certrealm.internal.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real proxy on loopback, running one block of docs/proxies.md. */
final class ProxyProcess implements AutoCloseable {
  private static final int MOST_TRIES = 600;

  private final Process process;
  private final int port;

  private ProxyProcess(Process process, int port) {
    this.process = process;
    this.port = port;
  }

  /** Returns the first code block under the heading. */
  static String blockUnder(String heading) throws IOException {
    Matcher block =
        Pattern.compile("(?ms)^#+ " + Pattern.quote(heading) + "$.*?^```\\w+\n(.*?)^```")
            .matcher(Files.readString(Path.of("docs/proxies.md")));
    assertThat(block.find()).as("a block under %s", heading).isTrue();
    return block.group(1);
  }

  /** Starts it with the files of the folder, in front of the service's port. */
  static ProxyProcess start(String heading, Path folder, int servicePort) throws Exception {
    int port = freePort();
    String block =
        blockUnder(heading)
            .replace("app.example.com:8443", "localhost:" + port)
            .replaceAll("[*]?:?\\b8443", "127.0.0.1:" + port)
            .replace("127.0.0.1:8080", "127.0.0.1:" + servicePort)
            .replace("/etc/tls", folder.toString());
    String file = folder.resolve("proxy.conf").toString();
    Path log = folder.resolve("proxy.log");
    List<String> command;
    switch (heading) {
      case "nginx" -> {
        block = aroundNginx(block);
        command = List.of(program("nginx"), "-p", folder.toString(), "-e", "stderr", "-c", file);
      }
      case "Apache httpd" -> {
        block = beforeApache(log) + block;
        command = List.of(program("apache2"), "-X", "-d", folder.toString(), "-f", file);
      }
      case "Caddy" -> {
        block = "{\n admin off\n auto_https off\n default_bind 127.0.0.1\n}\n" + block;
        // It keeps files of its own in these folders.
        command =
            List.of(
                "env",
                "XDG_CONFIG_HOME=" + folder,
                "XDG_DATA_HOME=" + folder,
                "caddy",
                "run",
                "--adapter",
                "caddyfile",
                "--config",
                file);
      }
      default -> {
        block =
            "global\n"
                + " maxconn 20\n"
                + "defaults\n"
                + " timeout connect 1m\n"
                + " timeout client 1m\n"
                + " timeout server 1m\n"
                + block;
        command = List.of(program("haproxy"), "-db", "-f", file);
      }
    }
    Files.writeString(Path.of(file), block);
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
            .start();
    ProxyProcess proxy = new ProxyProcess(process, port);
    proxy.awaitPort(log);
    return proxy;
  }

  int port() {
    return port;
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }

  private void awaitPort(Path log) throws IOException, InterruptedException {
    for (int i = 0; i < MOST_TRIES && process.isAlive(); i++) {
      try {
        new Socket(InetAddress.getLoopbackAddress(), port).close();
        return;
      } catch (ConnectException notYet) {
        Thread.sleep(100);
      }
    }
    close();
    throw new AssertionError("the proxy did not start: " + Files.readString(log));
  }

  private static String aroundNginx(String server) {
    return """
    daemon off; master_process off; pid nginx.pid; events {}
    http {
      access_log off; client_body_temp_path tmp; proxy_temp_path tmp;
      fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
      %s
    }
    """
        .formatted(server);
  }

  private static String beforeApache(Path log) {
    StringBuilder text = new StringBuilder();
    for (String module :
        List.of(
            "mpm_prefork",
            "authz_core",
            "socache_shmcb",
            "ssl",
            "headers",
            "proxy",
            "proxy_http")) {
      text.append(
          "LoadModule %s_module /usr/lib/apache2/modules/mod_%s.so\n".formatted(module, module));
    }
    return text
        + """
        ServerName localhost
        User nobody
        Group nogroup
        DefaultRuntimeDir .
        PidFile httpd.pid
        ErrorLog %s
        """
            .formatted(log);
  }

  /** Debian keeps servers in a folder that only root has on its path. */
  private static String program(String name) {
    Path debian = Path.of("/usr/sbin", name);
    return Files.isExecutable(debian) ? debian.toString() : name;
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
