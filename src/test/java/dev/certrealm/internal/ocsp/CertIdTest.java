package dev.certrealm.internal.ocsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.certrealm.internal.cert.DerOutput;
import dev.certrealm.internal.cert.DerValue;
import java.io.IOException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CertIdTest {
  private static final String SHA1 = "06052b0e03021a";

  @Test
  void digestMayHaveNullParametersOrNone() throws IOException {
    assertThat(withDigest(SHA1 + "0500")).isEqualTo(withDigest(SHA1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"05000500", "050005", "05"})
  void anythingAfterTheDigestsParametersIsRefused(String rest) {
    assertThatIOException().isThrownBy(() -> withDigest(SHA1 + rest));
  }

  private static CertId withDigest(String fields) throws IOException {
    HexFormat hex = HexFormat.of();
    byte[] digest = DerOutput.encode(DerValue.SEQUENCE, hex.parseHex(fields));
    byte[] hashesAndSerial = hex.parseHex("0401aa" + "0401bb" + "020107");
    return CertId.of(
        DerValue.of(DerOutput.encode(DerValue.SEQUENCE, digest, hashesAndSerial)).fields());
  }
}
