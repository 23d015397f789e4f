package dev.certrealm.internal.principal;

import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.principal.SanKind;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for a name wherever it comes from. */
class UsableNameTest {
  private final TestCa ca = TestCa.create(TestClock.create());

  @ParameterizedTest
  @ValueSource(
      strings = {
        " alice ",
        "ALICE",
        "two  spaces",
        "Doe, John",
        "a=b",
        "a+b",
        "say \"hi\"",
        "CORP\\alice",
        "#0c01",
        "<a>;",
        "e\u0301",
        "\uff41dmin",
        "a\ue000b",
        "😀, x"
      })
  void nameIsNeverTrimmedFoldedQuotedOrCut(String name) {
    fromEachSource(name)
        .forEach((source, result) -> assertThat(result).as(source).isAuthenticatedAs(name));
  }

  @ParameterizedTest(name = "[{index}]")
  @ValueSource(strings = {"", "   ", "\u00a0", "\u3000", "\u200b"})
  void blankNameIsNoPrincipal(String name) {
    fromEachSource(name)
        .forEach(
            (source, result) ->
                assertThat(result)
                    .as(source)
                    .isRejectedFor(Reason.NO_PRINCIPAL)
                    .hasMessageContaining("is blank"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0x00, 0x09, 0x0a, 0x0d, 0x1b, 0x7f, 0x85, 0x2028, 0x2029})
  void nameWithAControlCharacterIsNoPrincipalRatherThanItsFirstPart(int control) {
    for (String rest : List.of("", "x")) {
      fromEachSource("admin" + Character.toString(control) + rest)
          .forEach(
              (source, result) ->
                  assertThat(result)
                      .as(source)
                      .isRejectedFor(Reason.NO_PRINCIPAL)
                      .hasMessageContaining("control character"));
    }
  }

  private Map<String, AuthenticationResult> fromEachSource(String name) {
    List<X509Certificate> chain =
        ca.client("").subject(Der.subject(Der.rdn(BCStyle.CN, name))).upn(name).issue().chain();
    return Map.of(
        "attribute", ca.authenticator().authenticate(chain),
        "pattern",
            ca.authenticator(ca.realm("test").usernamePattern("CN=(.*?)(?:,|$)"))
                .authenticate(chain),
        "alternative name",
            ca.authenticator(ca.realm("test").usernameSan(SanKind.UPN)).authenticate(chain));
  }
}
