package dev.certrealm.internal.cert;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds out which Bouncy Castle the application has, and stops the start if it is unusable. It
 * names Bouncy Castle's classes only in strings, so it runs even if they are missing.
 */
public final class BouncyCastleJars {
  private static final String ORDINARY = "org.bouncycastle.jce.provider.BouncyCastleProvider";
  private static final String FIPS = "org.bouncycastle.jcajce.provider.BouncyCastleFipsProvider";
  private static final String IN_UTIL = "org.bouncycastle.asn1.cms.ContentInfo";
  private static final String IN_PKIX = "org.bouncycastle.cert.X509CertificateHolder";

  /** Initialising these uses much of the other jars, which is where mixed versions break. */
  private static final List<String> PROBES =
      List.of(
          "org.bouncycastle.asn1.x509.KeyPurposeId",
          "org.bouncycastle.operator.DefaultSignatureAlgorithmIdentifierFinder",
          "org.bouncycastle.operator.DefaultSecretKeySizeProvider",
          BouncyCastle.class.getName());

  private static final String REMEDY =
      "use bcprov-jdk18on, bcutil-jdk18on and bcpkix-jdk18on of one version, 1.78.1 or later, or"
          + " else bc-fips, bcutil-fips and bcpkix-fips 2.1 or later";

  private static final ClassLoader LOADER = BouncyCastleJars.class.getClassLoader();

  private static volatile boolean isKnownUsable;

  private BouncyCastleJars() {}

  /** Throws a ConfigurationException if a jar is missing or too old, or they do not link. */
  public static void requireUsable() {
    if (isKnownUsable) {
      return;
    }
    try {
      check();
      isKnownUsable = true;
    } catch (InputException e) {
      Problems problems = new Problems();
      e.report(problems, "");
      throw problems.toException("the class path");
    }
  }

  /** Returns the provider's name and version, for saying what it lacks. */
  public static String name() {
    return (isFips() ? "BC-FIPS" : "Bouncy Castle")
        + provider().version().map(" "::concat).orElse("");
  }

  static Class<?> providerClass() throws ClassNotFoundException {
    return Class.forName(isFips() ? FIPS : ORDINARY);
  }

  public static boolean isFips() {
    return !has(ORDINARY) && has(FIPS);
  }

  static String versions() {
    return String.join(", ", jars().stream().map(Jar::describe).toList());
  }

  public static InputException doNotLink(Throwable failure) {
    return new InputException(
        "Bouncy Castle's jars do not work together: found " + versions(), REMEDY, failure);
  }

  private static void check() throws InputException {
    List<Jar> jars = jars();
    int[] oldest = isFips() ? new int[] {2, 1} : new int[] {1, 78, 1};
    for (Jar jar : jars) {
      if (!has(jar.ownClass())) {
        throw new InputException("a part of Bouncy Castle is missing: found " + versions(), REMEDY);
      } else if (jar.isOlderThan(oldest)) {
        throw new InputException("Bouncy Castle is too old: found " + versions(), REMEDY);
      }
    }
    // Loading the probes is slow, so it is done only where the jars' versions differ.
    if (jars.stream().flatMap(jar -> jar.release().stream()).distinct().count() > 1) {
      try {
        for (String probe : PROBES) {
          Class.forName(probe);
        }
      } catch (ClassNotFoundException | LinkageError | SecurityException e) {
        throw doNotLink(e);
      }
    }
  }

  private static List<Jar> jars() {
    List<Jar> jars = new ArrayList<>();
    jars.add(provider());
    if (has(ORDINARY) && find(FIPS) != null) {
      jars.add(Jar.of("bc-fips", FIPS));
    }
    jars.add(Jar.of("bcutil", IN_UTIL));
    jars.add(Jar.of("bcpkix", IN_PKIX));
    return jars;
  }

  /** The provider's version is in the text of its class, which even a merged jar keeps. */
  private static Jar provider() {
    Jar jar = isFips() ? Jar.of("bc-fips", FIPS) : Jar.of("bcprov", ORDINARY);
    URL place = find(jar.ownClass());
    if (place == null || jar.version().isPresent()) {
      return jar;
    }
    try (InputStream in = place.openStream()) {
      String text = new String(in.readAllBytes(), ISO_8859_1);
      return new Jar(
          jar.name(), jar.ownClass(), versionAfter("Security Provider[ A-Za-z()]* v", text));
    } catch (IOException e) {
      return jar;
    }
  }

  private static Optional<String> versionAfter(String prefix, String text) {
    Matcher version = Pattern.compile(prefix + "(\\d{1,4}(?:\\.\\d{1,4})+)").matcher(text);
    return version.find() ? Optional.of(version.group(1)) : Optional.empty();
  }

  private static @Nullable URL find(String className) {
    // On the module path, Class.getResource would look only in our own module.
    return LOADER.getResource(className.replace('.', '/') + ".class");
  }

  /** Also tries to load the class, since a native image has no class files to find. */
  private static boolean has(String className) {
    try {
      return find(className) != null || Class.forName(className, false, LOADER) != null;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  /** One of the jars, known by a class that only it has. Its file's name gives its version. */
  private record Jar(String name, String ownClass, Optional<String> version) {
    static Jar of(String name, String className) {
      URL place = find(className);
      String path = place == null ? "" : place.toString();
      return new Jar(name, className, versionAfter(name + "-(?:[a-z]\\w*-)*(?=[^/]*\\.jar)", path));
    }

    /** Returns major.minor only, since the jars of BC-FIPS 2.1 differ in their patch numbers. */
    Optional<String> release() {
      return version.map(text -> text.replaceFirst("^(\\d+\\.\\d+).*", "$1"));
    }

    boolean isOlderThan(int[] oldest) {
      return version
          .map(text -> Arrays.stream(text.split("\\.")).mapToInt(Integer::parseInt).toArray())
          .filter(numbers -> Arrays.compare(numbers, oldest) < 0)
          .isPresent();
    }

    String describe() {
      return has(ownClass) ? name + " " + version.orElse("of unknown version") : "no " + name;
    }
  }
}
