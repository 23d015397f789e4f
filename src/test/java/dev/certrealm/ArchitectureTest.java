package dev.certrealm;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ArchitectureTest {
  private static final String BASE = "dev.certrealm";
  private static final String INTERNAL = BASE + ".internal";

  /**
   * Each job, and those that it may use. What they may use, it may use too. A job is done by the
   * package of its name, in the API, below {@code internal}, or in both.
   */
  private static final Map<String, List<String>> MAY_USE =
      Map.ofEntries(
          Map.entry("diagnostics", List.of()),
          Map.entry("input", List.of("diagnostics")),
          Map.entry("cert", List.of("input")),
          Map.entry("formats", List.of("cert")),
          Map.entry("signature", List.of("cert")),
          Map.entry("checks", List.of("signature")),
          Map.entry("path", List.of("checks", "formats")),
          Map.entry("status", List.of("path")),
          Map.entry("crl", List.of("status")),
          Map.entry("ocsp", List.of("status")),
          Map.entry("fetch", List.of("crl", "ocsp")),
          Map.entry("revocation", List.of("fetch")),
          Map.entry("principal", List.of("cert")),
          Map.entry("roles", List.of("principal")),
          Map.entry("realm", List.of("revocation", "roles")),
          Map.entry("tls", List.of("path", "principal")),
          Map.entry("delegation", List.of("realm")),
          Map.entry("http", List.of("delegation", "tls")),
          Map.entry("config", List.of("http")),
          Map.entry("micrometer", List.of("config")),
          Map.entry("servlet", List.of("config")),
          Map.entry("spring", List.of("servlet")),
          Map.entry("boot", List.of("spring", "micrometer")),
          Map.entry("cli", List.of("config")),
          Map.entry("testing", List.of("config")));

  /** The packages that are not named for their job. */
  private static final Map<String, String> JOB_OF =
      Map.of(
          BASE,
          "realm",
          BASE + ".x509",
          "formats",
          BASE + ".trust",
          "path",
          INTERNAL,
          "diagnostics",
          INTERNAL + ".proxy",
          "delegation",
          INTERNAL + ".tokens",
          "delegation");

  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(BASE);

  @Test
  void everyClassIsInAPackageOfTheTable() {
    assertThat(LIBRARY.stream().map(ArchitectureTest::jobOf).distinct())
        .containsExactlyInAnyOrderElementsOf(MAY_USE.keySet());
  }

  static Set<String> jobs() {
    return new TreeSet<>(MAY_USE.keySet());
  }

  @ParameterizedTest
  @MethodSource("jobs")
  void packageUsesOnlyWhatTheTableAllows(String job) {
    Set<String> allowed = reachableFrom(job).collect(Collectors.toSet());

    assertThat(
            LIBRARY.stream()
                .filter(type -> jobOf(type).equals(job))
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> isOurs(use.getTargetClass()))
                .filter(use -> !allowed.contains(jobOf(use.getTargetClass())))
                .map(Dependency::getDescription))
        .as("uses of packages other than %s", allowed)
        .isEmpty();
  }

  @Test
  void proxyHeadersAndTokensKnowNothingOfEachOther() {
    noClasses()
        .that()
        .resideInAPackage(INTERNAL + ".proxy")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(INTERNAL + ".tokens")
        .check(LIBRARY);
    noClasses()
        .that()
        .resideInAPackage(INTERNAL + ".tokens")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(INTERNAL + ".proxy")
        .check(LIBRARY);
  }

  @Test
  void onlyFetchOpensAConnection() {
    noClasses()
        .that()
        .resideInAnyPackage(INTERNAL + ".crl", INTERNAL + ".ocsp", INTERNAL + ".status")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.net\\.(http\\..*|.*Socket.*|URL|.*Connection)")
        .check(LIBRARY);
  }

  @Test
  void moduleExportsTheApiAndNothingElse() {
    ModuleDescriptor module =
        ModuleFinder.of(Path.of("target/classes")).find(BASE).orElseThrow().descriptor();

    assertThat(module.exports().stream().map(ModuleDescriptor.Exports::source))
        .containsExactlyInAnyOrderElementsOf(
            LIBRARY.stream()
                .filter(type -> !isInternal(type))
                .map(JavaClass::getPackageName)
                .collect(Collectors.toSet()));
  }

  @Test
  void noMemberThatUsersSeeHasAnInternalTypeInItsSignature() {
    List<JavaMember> offered =
        LIBRARY.stream()
            .filter(ArchitectureTest::isOffered)
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> isVisible(member.getModifiers()))
            .toList();

    assertThat(offered).isNotEmpty();
    assertThat(
            offered.stream()
                .filter(member -> signatureOf(member).anyMatch(ArchitectureTest::isInternal))
                .map(JavaMember::getFullName))
        .isEmpty();
  }

  @Test
  void noTypeThatUsersSeeIsDeclaredWithAnInternalType() {
    assertThat(
            LIBRARY.stream()
                .filter(ArchitectureTest::isOffered)
                .filter(type -> declarationOf(type).anyMatch(ArchitectureTest::isInternal))
                .map(JavaClass::getName))
        .isEmpty();
  }

  private static Stream<String> reachableFrom(String job) {
    return Stream.concat(
        Stream.of(job), MAY_USE.get(job).stream().flatMap(ArchitectureTest::reachableFrom));
  }

  private static boolean isOurs(JavaClass type) {
    return (type.getPackageName() + ".").startsWith(BASE + ".");
  }

  private static String jobOf(JavaClass type) {
    String name = type.getPackageName();
    return JOB_OF.getOrDefault(name, name.substring(name.lastIndexOf('.') + 1));
  }

  private static Stream<JavaClass> signatureOf(JavaMember member) {
    Stream<JavaClass> thrown =
        member instanceof JavaCodeUnit code ? code.getExceptionTypes().stream() : Stream.empty();
    return Stream.concat(member.getAllInvolvedRawTypes().stream(), thrown);
  }

  private static Stream<JavaClass> declarationOf(JavaClass type) {
    List<JavaType> named = new ArrayList<>(type.getInterfaces());
    named.addAll(type.getTypeParameters());
    type.getSuperclass().ifPresent(named::add);
    return named.stream().flatMap(each -> each.getAllInvolvedRawTypes().stream());
  }

  private static boolean isOffered(JavaClass type) {
    return isVisible(type.getModifiers())
        && !isInternal(type)
        && type.getEnclosingClass().map(ArchitectureTest::isOffered).orElse(true);
  }

  private static boolean isInternal(JavaClass type) {
    return type.getName().startsWith(INTERNAL + ".");
  }

  private static boolean isVisible(Set<JavaModifier> modifiers) {
    return modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED);
  }
}
