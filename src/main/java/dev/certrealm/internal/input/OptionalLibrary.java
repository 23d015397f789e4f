package dev.certrealm.internal.input;

/** The libraries that only some settings need. */
public enum OptionalLibrary {
  LUCENE("org.apache.lucene.util.automaton.RegExp", "org.apache.lucene:lucene-core:9.12.3"),
  MUSTACHE("com.samskivert.mustache.Mustache", "com.samskivert:jmustache:1.16");

  private final String className;
  private final String coordinates;

  OptionalLibrary(String className, String coordinates) {
    this.className = className;
    this.coordinates = coordinates;
  }

  /** Fails, naming the dependency to add, unless the library is on the class path. */
  public void require(String neededBy) throws InputException {
    try {
      Class.forName(className, false, OptionalLibrary.class.getClassLoader());
    } catch (ClassNotFoundException | LinkageError e) {
      throw new InputException(
          neededBy + " needs a library that is absent", "add the dependency " + coordinates);
    }
  }
}
