package dev.certrealm;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What is in the listing stays for good, so a change to it should be a decision. */
class ApiTest {
  private static final Path LISTING = Path.of("src/build/api.txt");
  private static final Path ACTUAL = Path.of("target/api.txt");

  @Test
  void publicApiIsAsListed() throws IOException {
    List<String> lines =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackagesOf(PkiAuthenticator.class)
                .stream()
                .map(JavaClass::reflect)
                .filter(type -> !type.getName().startsWith("dev.certrealm.internal."))
                .filter(ApiTest::isOffered)
                .sorted(Comparator.comparing(Class::getName))
                .flatMap(ApiTest::linesOf)
                .map(
                    line ->
                        line.replaceAll(
                                "\\b(java\\.lang|java\\.util|dev\\.certrealm)\\.(?=[A-Z])", "")
                            .replace("dev.certrealm.", ""))
                .toList();
    Files.write(ACTUAL, lines);

    assertThat(lines)
        .as(
            "to add to the API on purpose, copy %s to %s; never remove or change a line",
            ACTUAL, LISTING)
        .containsExactlyElementsOf(Files.readAllLines(LISTING));
  }

  private static boolean isOffered(Class<?> type) {
    return type == null || (isVisible(type.getModifiers()) && isOffered(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static Stream<String> linesOf(Class<?> type) {
    String supertypes =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .filter(each -> !each.equals(Object.class) && !type.isEnum())
            .map(Type::getTypeName)
            .map(name -> " : " + name)
            .collect(Collectors.joining());
    Stream<String> members =
        Stream.<AccessibleObject[]>of(
                type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
            .flatMap(Stream::of)
            .filter(
                each -> !((Member) each).isSynthetic() && isVisible(((Member) each).getModifiers()))
            .filter(
                each ->
                    !((Member) each).getName().matches("equals|hashCode|toString|values|valueOf"))
            .map(
                each ->
                    "  "
                        + signatureOf(each)
                            .replace(type.getName() + ".", "")
                            .replaceFirst("^public ", ""))
            .sorted();
    // Later JDKs print these two words.
    String heading = type.toGenericString().replaceAll("(non-)?sealed |^public ", "");
    return Stream.concat(Stream.of(heading + supertypes), members);
  }

  private static String signatureOf(AccessibleObject member) {
    return member instanceof Field field
        ? field.toGenericString()
        : ((Executable) member).toGenericString();
  }
}
