package dev.certrealm.internal.principal;

import java.util.stream.IntStream;

/** {@code *} is any run of characters, {@code ?} is one, and {@code \} escapes the next. */
final class Wildcard implements NamePattern {
  private static final int ANY_RUN = -1;
  private static final int ANY_ONE = -2;

  private final int[] steps;

  Wildcard(String text) {
    int[] typed = text.codePoints().toArray();
    IntStream.Builder parsed = IntStream.builder();
    int next = 0;
    while (next < typed.length) {
      int character = typed[next++];
      parsed.add(
          switch (character) {
            case '*' -> ANY_RUN;
            case '?' -> ANY_ONE;
            case '\\' -> next < typed.length ? typed[next++] : character;
            default -> character;
          });
    }
    this.steps = parsed.build().toArray();
  }

  /** Backtracks only to the last {@code *}, so the work is at most the product of the lengths. */
  @Override
  public boolean matches(String name) {
    int step = 0;
    int at = 0;
    int afterRun = -1;
    int runEnd = 0;
    while (at < name.length()) {
      int character = name.codePointAt(at);
      if (step < steps.length && steps[step] == ANY_RUN) {
        afterRun = ++step;
        runEnd = at;
      } else if (step < steps.length && (steps[step] == ANY_ONE || steps[step] == character)) {
        step++;
        at += Character.charCount(character);
      } else if (afterRun < 0) {
        return false;
      } else {
        runEnd += Character.charCount(name.codePointAt(runEnd));
        at = runEnd;
        step = afterRun;
      }
    }
    while (step < steps.length && steps[step] == ANY_RUN) {
      step++;
    }
    return step == steps.length;
  }

  @Override
  public String fixedEnd() {
    int start = steps.length;
    while (start > 0 && steps[start - 1] >= 0) {
      start--;
    }
    return new String(steps, start, steps.length - start);
  }
}
