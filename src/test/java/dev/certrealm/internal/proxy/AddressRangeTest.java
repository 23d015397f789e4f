package dev.certrealm.internal.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.internal.input.InputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressRangeTest {
  @ParameterizedTest
  @CsvSource({
    "192.0.2.7, 192.0.2.7, 192.0.2.8",
    "192.0.2.7/32, ::ffff:192.0.2.7, 192.0.2.6",
    "192.0.2.0/24, 192.0.2.0, 192.0.1.255",
    "192.0.2.0/24, 192.0.2.255, 192.0.3.0",
    "192.0.2.128/25, 192.0.2.128, 192.0.2.127",
    "0.0.0.0/0, 255.255.255.255, ::1",
    "0.0.0.1, 0.0.0.1, ::1",
    "::1, 0:0:0:0:0:0:0:1, 127.0.0.1",
    "::/0, ffff::1, 192.0.2.7",
    "2001:DB8::/33, 2001:db8:7fff::1, 2001:db8:8000::"
  })
  void rangeEndsWhereItsPrefixSays(String text, String inside, String outside)
      throws InputException {
    AddressRange range = AddressRange.parse(text);

    assertThat(range.contains(ProxyRig.address(inside))).isTrue();
    assertThat(range.contains(ProxyRig.address(outside))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "*",
        "localhost",
        "cafe",
        "10",
        "10.0.0",
        "10.0.0.1.",
        "10.0.0.256",
        "010.0.0.1",
        "10.0.0.1:80",
        "10.0.0.0/",
        "10.0.0.0/33",
        "10.0.0.0/-1",
        "10.0.0.0/8/8",
        "10.0.0.0/255.0.0.0",
        "/8",
        "::/129",
        "[::1]",
        "fe80::1%1",
        "1::2::3"
      })
  void whatIsNotALiteralIsRefused(String text) {
    assertThatThrownBy(() -> AddressRange.parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("is not an address or a CIDR range");
  }

  @ParameterizedTest
  @CsvSource({
    "10.0.0.5/24, beyond its prefix",
    "10.0.0.0/2, beyond its prefix",
    "2001:db8::1/64, beyond its prefix",
    "::ffff:10.0.0.0/8, IPv6's form",
    "::ffff:10.0.0.0/104, IPv6's form"
  })
  void rangeThatMayBeWiderThanMeantIsRefused(String text, String why) {
    assertThatThrownBy(() -> AddressRange.parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(why);
  }
}
