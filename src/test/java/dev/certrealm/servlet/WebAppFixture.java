package dev.certrealm.servlet;

import java.nio.file.Path;
import org.apache.catalina.LifecycleException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test its own {@link WebApp} to start, and stops it afterwards. */
public abstract class WebAppFixture {
  protected final Site site = new Site();
  protected WebApp app;

  @BeforeEach
  final void prepareApp(@TempDir Path folder) {
    app = new WebApp(site, folder);
  }

  @AfterEach
  final void stopApp() throws LifecycleException {
    app.close();
  }
}
