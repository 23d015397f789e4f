package dev.certrealm.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.ProxyHeaders;
import jakarta.servlet.Filter;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;

class OptionalDependenciesTest {
  @Test
  void libraryRunsWithNeitherServletsNorSpring(@TempDir Path folder) throws Exception {
    try (URLClassLoader loader = without("servlet|tomcat|jetty|spring")) {
      for (Class<?> hidden : List.of(Filter.class, HttpSecurity.class)) {
        assertThatThrownBy(() -> loader.loadClass(hidden.getName()))
            .isInstanceOf(ClassNotFoundException.class);
      }

      assertThat(run(loader, PlainProgram.class, folder))
          .asString()
          .contains("\"username\":\"alice\"");
    }
  }

  @Test
  void filterLoadsWithTheServletApiAlone(@TempDir Path folder) throws Exception {
    try (URLClassLoader loader = without("spring|jetty|tomcat")) {
      assertThat(run(loader, FilterProgram.class, folder)).isEqualTo(true);
    }
  }

  private static Object run(ClassLoader loader, Class<?> program, Path folder) throws Exception {
    return loader.loadClass(program.getName()).getMethod("run", Path.class).invoke(null, folder);
  }

  private static URLClassLoader without(String jars) throws IOException {
    List<URL> kept = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      File file = new File(entry);
      if (!Pattern.compile(jars).matcher(file.getName()).find()) {
        kept.add(file.toURI().toURL());
      }
    }
    return new URLClassLoader(kept.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  /** Loads settings, and answers a forwarded request. */
  public static final class PlainProgram {
    private PlainProgram() {}

    public static String run(Path path) throws IOException {
      SettingsFolder folder = new SettingsFolder(path);
      Map<String, String> headers = ProxyHeaders.of(ProxyFormat.NGINX, folder.alice().chain());
      PkiRequest request =
          PkiRequest.builder("GET", "/_security/_authenticate")
              .headers(name -> Stream.ofNullable(headers.get(name)).toList())
              .peerAddress(InetAddress.getByName(Site.FAR_PROXY))
              .build();
      try (PkiConfig config =
          folder.load(
              SettingsFolder.staffRealm(
                      "certificate_authorities: [ca.pem]", "delegation.enabled: true")
                  + "proxy: {format: nginx, trusted_addresses: 192.0.2.7}")) {
        return new String(config.handler().handle(request).orElseThrow().body(), UTF_8);
      }
    }
  }

  /** Builds a filter, which loads the classes that speak to containers. */
  public static final class FilterProgram {
    private FilterProgram() {}

    public static boolean run(Path path) {
      PkiHandler handler =
          PkiHandler.builder(new SettingsFolder(path).ca().authenticator()).build();
      return Filter.class.isInstance(PkiFilter.builder(handler).build());
    }
  }
}
