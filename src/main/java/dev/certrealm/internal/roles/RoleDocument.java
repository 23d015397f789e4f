package dev.certrealm.internal.roles;

import dev.certrealm.internal.input.Documents;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.InputFiles;
import dev.certrealm.internal.input.Node;
import dev.certrealm.internal.input.Text;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file of DNs or of rules, or the same text given in code.
 *
 * @param name names it for a person
 * @param file null if it was given in code, and so is never reloaded
 */
public record RoleDocument(Kind kind, String name, @Nullable Path file, Content content) {
  Node parse(String text) throws InputException {
    if (kind == Kind.RULES) {
      return Documents.readJson(text, name);
    }
    return file == null ? Documents.readYaml(text, name) : Documents.read(text, file);
  }

  /** The two kinds of role file. */
  public enum Kind {
    DNS("the role mapping given in code"),
    RULES("the role rules given in code");

    private final String nameInCode;

    Kind(String nameInCode) {
      this.nameInCode = nameInCode;
    }

    public RoleDocument in(Path file) {
      return new RoleDocument(this, file.toString(), file, () -> InputFiles.readText(file));
    }

    public RoleDocument in(String given) {
      String text = Text.withoutMarks(given);
      return new RoleDocument(this, nameInCode, null, () -> text);
    }

    /** Reads the stream now, while it is open. A fault waits, to be reported with the others. */
    public RoleDocument in(InputStream stream) {
      try {
        return in(InputFiles.readText(stream, nameInCode));
      } catch (InputException e) {
        return new RoleDocument(
            this,
            nameInCode,
            null,
            () -> {
              throw e;
            });
      }
    }
  }

  interface Content {
    String read() throws InputException;
  }
}
