package dev.certrealm.internal.cert;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a SEQUENCE, taken in the order of its definition. A field that is repeated or out
 * of place is left over at {@link #end()}, so it can never hide another.
 */
public final class DerFields {
  private final List<DerValue> fields;
  private int taken;

  public DerFields(List<DerValue> fields) {
    this.fields = fields;
  }

  /** Takes the next field, which must have this tag. */
  public DerValue next(int tag) throws IOException {
    return nextOfAnyType().requireTag(tag);
  }

  public DerValue nextOfAnyType() throws IOException {
    if (!hasNext()) {
      throw DerValue.notDer();
    }
    return fields.get(taken++);
  }

  /** Takes the next field if it has this tag. */
  public @Nullable DerValue optional(int tag) {
    return hasNext() && fields.get(taken).tag() == tag ? fields.get(taken++) : null;
  }

  /** Takes the last field, of any type, if there is one. */
  @Nullable DerValue optionalLast() throws IOException {
    DerValue last = hasNext() ? nextOfAnyType() : null;
    end();
    return last;
  }

  public void end() throws IOException {
    if (hasNext()) {
      throw DerValue.notDer();
    }
  }

  private boolean hasNext() {
    return taken < fields.size();
  }
}
