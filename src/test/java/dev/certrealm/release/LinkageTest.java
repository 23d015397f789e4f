package dev.certrealm.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Changes a small library in one place, compiles it, and holds it to the listing of the old one.
 */
class LinkageTest {
  private static final String SOURCE =
      """
      public class Lib {
        public static final class User implements Cloneable {
          public static final String KEY = "key";
          public User() {}
          public CharSequence name(int i) { return null; }
        }
        public interface Hook { void run(); }
        public enum Mode { ON, OFF }
      }
      """;
  private static final String LISTING =
      """
      Lib$User
        public static class
        extends java.lang.Cloneable
        constructor ()V
        method name(I)Ljava/lang/CharSequence;
        static field KEY Ljava/lang/String;
      Lib$Hook
        public static interface
        open
        method run()V
      Lib$Mode
        public static enum
        constant OFF LLib$Mode;
      """;

  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          enum Mode             | enum Kind                    | Lib$Mode is gone
          public enum           | enum                         | lost: public static enum
          ON, OFF               | ON                           | lost: constant OFF
          implements Cloneable  | ''                           | lost: extends java.lang.Cloneable
          public User()         | User()                       | lost: constructor ()V
          static final class    | static abstract class        | lost: constructor ()V
          String KEY            | Object KEY                   | lost: static field KEY
          static final String   | final String                 | lost: static field KEY
          CharSequence name     | String name                  | lost: method name
          int i                 | long i                       | lost: method name
          public CharSequence   | CharSequence                 | lost: method name
          public CharSequence   | public static CharSequence   | lost: method name
          interface Hook {      | static abstract class Hook { public abstract | lost: public static interface
          interface Hook {      | sealed interface Hook { non-sealed interface Own extends Hook {} | lost: open
          void run();           | void run(); void stop();     | new abstract method stop()V
          Hook {                | Hook extends AutoCloseable { | new abstract method close()V
          """)
  void changeThatBreaksACompiledProgramIsReported(String before, String after, String report)
      throws IOException {
    assertThat(breaksAfterReplacing(before, after)).singleElement().asString().contains(report);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ON, OFF               | AUTO, OFF, ON
          public User() {}      | public User() {} public User(int i) {} public void name() {}
          static final class    | static class
          implements Cloneable  | implements Cloneable, java.util.RandomAccess
          void run();           | void run(); default void stop() {} String toString();
          void run();           | default void run() {}
          Hook { void run(); }  | Hook extends Runnable {}
          """)
  void additionOrMoveToASupertypePasses(String before, String after) throws IOException {
    assertThat(breaksAfterReplacing(before, after)).isEmpty();
  }

  private List<String> breaksAfterReplacing(String before, String after) throws IOException {
    assertThat(SOURCE).containsOnlyOnce(before);
    Path source = Files.writeString(folder.resolve("Lib.java"), SOURCE.replace(before, after));
    String[] arguments = {"-proc:none", "-cp", folder.toString(), source.toString()};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
      return Linkage.breaksOf(LISTING.lines().toList(), loader);
    }
  }
}
