import java.io.DataInputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Fails if a jar names a class, method or field of Bouncy Castle that the class path lacks. The
 * arguments are the jar, and then those of its classes that are never loaded on this class path.
 */
final class BouncyCastleLinks {
  private static final ClassLoader LOADER = ClassLoader.getSystemClassLoader();

  private BouncyCastleLinks() {}

  public static void main(String[] arguments) throws IOException {
    List<String> neverLoaded = List.of(arguments).subList(1, arguments.length);
    Set<String> missing = new TreeSet<>();
    int count = 0;
    try (ZipFile jar = new ZipFile(arguments[0])) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        String name = entry.getName();
        if (name.endsWith(".class") && !neverLoaded.contains(name)) {
          for (Use use : usesIn(new DataInputStream(jar.getInputStream(entry)))) {
            count++;
            if (!use.links()) {
              missing.add(name + " needs " + use.owner + " " + use.member + use.descriptor);
            }
          }
        }
      }
    }
    missing.forEach(System.out::println);
    System.out.printf("%d uses of Bouncy Castle, %d missing%n", count, missing.size());
    System.exit(count > 0 && missing.isEmpty() ? 0 : 1);
  }

  /** Reads a class file's constant pool (JVMS 4.4). */
  private static List<Use> usesIn(DataInputStream in) throws IOException {
    in.skipNBytes(8);
    int size = in.readUnsignedShort();
    int[] tags = new int[size];
    int[] first = new int[size];
    int[] second = new int[size];
    String[] texts = new String[size];
    for (int i = 1; i < size; i++) {
      tags[i] = in.readUnsignedByte();
      switch (tags[i]) {
        case 1 -> texts[i] = in.readUTF();
        case 7, 8, 16, 19, 20 -> first[i] = in.readUnsignedShort();
        case 15 -> in.skipNBytes(3);
        case 5, 6 -> {
          in.skipNBytes(8);
          i++;
        }
        default -> {
          first[i] = in.readUnsignedShort();
          second[i] = in.readUnsignedShort();
        }
      }
    }
    List<Use> uses = new ArrayList<>();
    for (int i = 1; i < size; i++) {
      if (tags[i] == 7) {
        uses.add(new Use(texts[first[i]], "", ""));
      } else if (tags[i] >= 9 && tags[i] <= 11) {
        int member = second[i];
        uses.add(new Use(texts[first[first[i]]], texts[first[member]], texts[second[member]]));
      }
    }
    return uses.stream().filter(use -> use.owner.startsWith("org/bouncycastle/")).toList();
  }

  /** A use of a member or, where that is empty, of the class itself. */
  private record Use(String owner, String member, String descriptor) {
    boolean links() {
      try {
        Class<?> type = Class.forName(owner.replace('/', '.'), false, LOADER);
        MethodHandles.publicLookup().accessClass(type);
        return member.isEmpty() || membersOf(type).contains(member + descriptor);
      } catch (ReflectiveOperationException | LinkageError e) {
        return false;
      }
    }

    private static List<String> membersOf(Class<?> type) {
      List<String> members = new ArrayList<>();
      for (Field field : type.getFields()) {
        members.add(field.getName() + field.getType().descriptorString());
      }
      for (Method method : type.getMethods()) {
        members.add(
            method.getName() + describe(method.getReturnType(), method.getParameterTypes()));
      }
      for (Constructor<?> constructor : type.getConstructors()) {
        members.add("<init>" + describe(void.class, constructor.getParameterTypes()));
      }
      return members;
    }

    private static String describe(Class<?> result, Class<?>[] parameters) {
      return MethodType.methodType(result, parameters).descriptorString();
    }
  }
}
