import dev.certrealm.release.Linkage;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Prints the linkage of each type in api.txt. The jar of 1.0.0 must be on the class path. */
public final class MakeLinkage {
  private MakeLinkage() {}

  public static void main(String[] arguments) throws Exception {
    for (String line : Files.readAllLines(Path.of("testdata/release-1.0.0/api.txt"))) {
      if (!line.startsWith(" ")) {
        String name = line.replaceFirst(".*?(class|interface|enum) ([\\w.$]+).*", "$2");
        print(Class.forName("dev.certrealm." + name));
      }
    }
  }

  private static void print(Class<?> type) {
    System.out.println(type.getName());
    System.out.println("  " + Linkage.kindOf(type));
    // The Javadoc of Revocation says that applications must not implement it.
    if (type.isInterface() && !type.isSealed() && !type.getSimpleName().equals("Revocation")) {
      System.out.println("  " + Linkage.OPEN);
    }
    Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .filter(each -> each != Object.class && each != Enum.class)
        .forEach(each -> System.out.println("  extends " + each.getName()));
    Stream.<Member[]>of(
            type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
        .flatMap(Stream::of)
        .filter(MakeLinkage::isReleased)
        .map(Linkage::describe)
        .sorted()
        .forEach(fact -> System.out.println("  " + fact));
  }

  private static boolean isReleased(Member member) {
    return Modifier.isPublic(member.getModifiers())
        && !member.isSynthetic()
        && !member.getName().matches("equals|hashCode|toString")
        && Stream.of(((AnnotatedElement) member).getAnnotations())
            .noneMatch(each -> each.annotationType().getSimpleName().equals("Internal"));
  }
}
