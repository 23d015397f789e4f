package dev.certrealm.release;

import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a compiled program relies on in a type (JLS chapter 13), as lines of text. A listing has the
 * name of each type, and under it those facts, indented.
 */
public final class Linkage {
  /** The fact that applications can implement or extend a type. */
  public static final String OPEN = "open";

  private Linkage() {}

  /** Returns each fact of the listing that no longer holds for the loader's classes. */
  static List<String> breaksOf(List<String> listing, ClassLoader loader) {
    List<String> breaks = new ArrayList<>();
    parse(listing)
        .forEach(
            (name, released) -> {
              try {
                breaksOf(released, Class.forName(name, false, loader))
                    .forEach(each -> breaks.add(name + " " + each));
              } catch (ClassNotFoundException e) {
                breaks.add(name + " is gone");
              }
            });
    return breaks;
  }

  private static Stream<String> breaksOf(List<String> released, Class<?> type) {
    Set<String> facts = factsOf(type);
    Stream<String> lost =
        released.stream().filter(fact -> !facts.contains(fact)).map(fact -> "lost: " + fact);
    if (!released.contains(OPEN)) {
      return lost;
    }
    // An application's class lacks any method that it was not made to write. Object has a few.
    Set<String> ofObject = factsOf(Object.class);
    Stream<String> demanded =
        Stream.of(type.getMethods())
            .filter(method -> Modifier.isAbstract(method.getModifiers()))
            .map(Linkage::describe)
            .filter(fact -> !released.contains(fact) && !ofObject.contains(fact))
            .map(fact -> "has a new abstract " + fact);
    return Stream.concat(lost, demanded);
  }

  /** Returns the facts of a listing by the name of their type. */
  static Map<String, List<String>> parse(List<String> listing) {
    Map<String, List<String>> types = new LinkedHashMap<>();
    List<String> facts = new ArrayList<>();
    for (String line : listing) {
      if (line.startsWith(" ")) {
        facts.add(line.strip());
      } else {
        facts = new ArrayList<>();
        types.put(line, facts);
      }
    }
    return types;
  }

  /** Inherited members and bridge methods count, because the JVM resolves a call to them too. */
  static Set<String> factsOf(Class<?> type) {
    Stream<Member> members =
        Stream.<Member[]>of(type.getFields(), type.getConstructors(), type.getMethods())
            .flatMap(Stream::of);
    Set<String> facts =
        members.map(Linkage::describe).collect(Collectors.toCollection(TreeSet::new));
    facts.add(kindOf(type));
    supertypesOf(type).forEach(each -> facts.add("extends " + each.getName()));
    if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed()) {
      facts.add(OPEN);
    }
    return facts;
  }

  /** Returns a fact such as {@code public static class}. */
  public static String kindOf(Class<?> type) {
    String kind = type.isInterface() ? "interface" : type.isEnum() ? "enum" : "class";
    return (Modifier.isPublic(type.getModifiers()) ? "public " : "")
        + (Modifier.isStatic(type.getModifiers()) ? "static " : "")
        + kind;
  }

  /** Returns a fact such as {@code static method of(I)Ljava/lang/String;}. */
  public static String describe(Member member) {
    String prefix = Modifier.isStatic(member.getModifiers()) ? "static " : "";
    if (member instanceof Field field) {
      return (field.isEnumConstant() ? "constant " : prefix + "field ")
          + field.getName()
          + " "
          + field.getType().descriptorString();
    } else if (member instanceof Method method) {
      return prefix
          + "method "
          + method.getName()
          + descriptorOf(method.getReturnType(), method.getParameterTypes());
    }
    Constructor<?> constructor = (Constructor<?>) member;
    return (Modifier.isAbstract(member.getDeclaringClass().getModifiers()) ? "abstract " : "")
        + "constructor "
        + descriptorOf(void.class, constructor.getParameterTypes());
  }

  private static String descriptorOf(Class<?> result, Class<?>[] parameters) {
    return MethodType.methodType(result, parameters).toMethodDescriptorString();
  }

  private static Stream<Class<?>> supertypesOf(Class<?> type) {
    return Stream.<Class<?>>concat(
            Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(each -> Stream.concat(Stream.of(each), supertypesOf(each)));
  }
}
