package dev.certrealm.internal.principal;

/** Text that ends a regular expression's run after a fixed number of reads. */
final class MeteredText implements CharSequence {
  private static final int MOST_READS = 1_000_000;

  private final String text;
  private int reads;

  MeteredText(String text) {
    this.text = text;
  }

  /** Returns other text, which may have only the reads that are left of this one's. */
  MeteredText then(String other) {
    MeteredText next = new MeteredText(other);
    next.reads = reads;
    return next;
  }

  @Override
  public char charAt(int index) {
    if (++reads > MOST_READS) {
      throw new SpentException();
    }
    return text.charAt(index);
  }

  @Override
  public int length() {
    return text.length();
  }

  @Override
  public CharSequence subSequence(int start, int end) {
    return text.subSequence(start, end);
  }

  @Override
  public String toString() {
    return text;
  }

  static final class SpentException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    SpentException() {
      super(null, null, false, false);
    }
  }
}
