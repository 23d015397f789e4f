package dev.certrealm;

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
import dev.certrealm.diagnostics.Internal;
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
  private static final String ROOT = "(root)";

  /** Each package, and those that it may use. What they may use, it may use too. */
  private static final Map<String, List<String>> MAY_USE =
      Map.ofEntries(
          Map.entry("diagnostics", List.of()),
          Map.entry("input", List.of("diagnostics")),
          Map.entry("x509", List.of("input")),
          Map.entry("trust", List.of("x509")),
          Map.entry("revocation", List.of("trust")),
          Map.entry("principal", List.of("x509")),
          Map.entry("roles", List.of("principal")),
          Map.entry(ROOT, List.of("trust", "principal", "roles")),
          Map.entry("tls", List.of("trust", "principal")),
          Map.entry("delegation", List.of(ROOT)),
          Map.entry("http", List.of("delegation")),
          Map.entry("config", List.of("http", "tls", "revocation")),
          Map.entry("servlet", List.of("config")),
          Map.entry("spring", List.of("servlet")),
          Map.entry("cli", List.of("config")),
          Map.entry("testing", List.of("config")));

  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(BASE);

  @Test
  void everyClassIsInAPackageOfTheTable() {
    assertThat(LIBRARY.stream().map(ArchitectureTest::layerOf).distinct())
        .contains(ROOT)
        .isSubsetOf(MAY_USE.keySet());
  }

  static Set<String> layers() {
    return new TreeSet<>(MAY_USE.keySet());
  }

  @ParameterizedTest
  @MethodSource("layers")
  void packageUsesOnlyWhatTheTableAllows(String layer) {
    Set<String> allowed = reachableFrom(layer).collect(Collectors.toSet());

    assertThat(
            LIBRARY.stream()
                .filter(type -> layerOf(type).equals(layer))
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> isOurs(use.getTargetClass()))
                .filter(use -> !allowed.contains(layerOf(use.getTargetClass())))
                .map(Dependency::getDescription))
        .as("uses of packages other than %s", allowed)
        .isEmpty();
  }

  @Test
  void noMemberThatUsersSeeHasAnInternalTypeInItsSignature() {
    List<JavaMember> offered =
        LIBRARY.stream()
            .filter(ArchitectureTest::isOffered)
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> isVisible(member.getModifiers()))
            .filter(member -> !member.isAnnotatedWith(Internal.class))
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

  private static Stream<String> reachableFrom(String layer) {
    return Stream.concat(
        Stream.of(layer), MAY_USE.get(layer).stream().flatMap(ArchitectureTest::reachableFrom));
  }

  private static boolean isOurs(JavaClass type) {
    return (type.getPackageName() + ".").startsWith(BASE + ".");
  }

  private static String layerOf(JavaClass type) {
    String name = type.getPackageName();
    return name.equals(BASE) ? ROOT : name.substring(BASE.length() + 1).replaceFirst("\\..*", "");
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
    return type.isAnnotatedWith(Internal.class)
        || type.getEnclosingClass().map(ArchitectureTest::isInternal).orElse(false);
  }

  private static boolean isVisible(Set<JavaModifier> modifiers) {
    return modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED);
  }
}
