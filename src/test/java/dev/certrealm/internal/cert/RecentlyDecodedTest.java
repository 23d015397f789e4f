package dev.certrealm.internal.cert;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecentlyDecodedTest {
  private final List<String> decoded = new ArrayList<>();
  // With one slot, all values collide.
  private final RecentlyDecoded<String> recent =
      new RecentlyDecoded<>(
          1,
          4,
          bytes -> {
            String text = new String(bytes, US_ASCII);
            decoded.add(text);
            return text;
          });

  @Test
  void sameBytesAreDecodedOnceWhereverTheyStand() throws IOException {
    assertThat(recent.decode("<abc>".getBytes(US_ASCII), 1, 4)).isEqualTo("abc");
    assertThat(recent.decode("[[abc]]".getBytes(US_ASCII), 2, 5)).isEqualTo("abc");

    assertThat(decoded).containsExactly("abc");
  }

  @Test
  void valueIsNeverTakenForAnotherInItsSlot() throws IOException {
    for (String text : List.of("abc", "abd", "ab", "abdx", "", "abc")) {
      assertThat(read(text)).isEqualTo(text);
    }
  }

  @Test
  void longValueIsNotKept() throws IOException {
    for (String text : List.of("abcd", "abcde", "abcde", "abcd")) {
      read(text);
    }

    assertThat(decoded).containsExactly("abcd", "abcde", "abcde");
  }

  @Test
  void callerMayChangeItsArrayAfterwards() throws IOException {
    byte[] bytes = "abc".getBytes(US_ASCII);
    recent.decode(bytes, 0, bytes.length);
    bytes[2] = 'd';

    assertThat(read("abd")).isEqualTo("abd");
  }

  private String read(String text) throws IOException {
    return recent.decode(text.getBytes(US_ASCII), 0, text.length());
  }
}
