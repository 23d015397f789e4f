package dev.certrealm.internal.cert;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a SEQUENCE, taken in the order of its definition. A field that is repeated or out
 * of place is left over at {@link #end()}, so it can never hide another.
 */
public final class DerFields {
  private final DerValue whole;
  private @Nullable DerValue next;

  DerFields(DerValue whole) throws IOException {
    this.whole = whole;
    this.next = whole.childAfter(null);
  }

  /** Takes the next field, which must have this tag. */
  public DerValue next(int tag) throws IOException {
    return nextOfAnyType().requireTag(tag);
  }

  public DerValue nextOfAnyType() throws IOException {
    DerValue taken = next;
    if (taken == null) {
      throw DerValue.notDer();
    }
    next = whole.childAfter(taken);
    return taken;
  }

  /** Takes the next field if it has this tag. */
  public @Nullable DerValue optional(int tag) throws IOException {
    return next != null && next.tag() == tag ? nextOfAnyType() : null;
  }

  /** Takes the last field, of any type, if there is one. */
  public @Nullable DerValue optionalLast() throws IOException {
    DerValue last = hasNext() ? nextOfAnyType() : null;
    end();
    return last;
  }

  public void end() throws IOException {
    if (hasNext()) {
      throw DerValue.notDer();
    }
  }

  boolean hasNext() {
    return next != null;
  }
}
