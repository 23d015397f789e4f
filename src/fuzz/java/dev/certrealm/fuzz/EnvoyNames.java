package dev.certrealm.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.internal.cert.Sha256;
import java.io.IOException;
import java.net.InetAddress;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1EncodableVector;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.ASN1TaggedObject;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERTaggedObject;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.GeneralName;

/**
 * The property that no name changes who logs in. Mallory picks the names in her certificate and the
 * header that she sends, and Envoy adds to it. She is then logged in as herself or refused, and an
 * ordinary name does not refuse her.
 *
 * <p>An input's first byte is how the proxies are set up. Then each line is a URI ({@code u}), a
 * DNS name ({@code d}) or her own header ({@code h}), in which {@code $H} and {@code $C} stand for
 * the hash and the certificate of Alice, and {@code $N} for a line break.
 */
final class EnvoyNames {
  private static final int CERT = 1;
  private static final int CHAIN = 2;
  private static final int SUBJECT = 4;
  private static final int BY = 8;
  private static final int SIDECAR = 16;
  private static final int SIDECAR_DETAILS = 32;

  private static final InetAddress PROXY = InetAddress.getLoopbackAddress();
  private static final Pattern ORDINARY =
      Pattern.compile("(?i)(?!.*[,;](?:by|hash|cert|chain)=)[!#-~]++");

  private final byte[] alice;
  private final String alicesPem;
  private final ASN1Sequence mallory;
  private final List<PkiHandler> byHop = new ArrayList<>();

  EnvoyNames(Pki pki, PkiAuthenticator authenticator) throws GeneralSecurityException, IOException {
    alice = pki.alice.certificate().getEncoded();
    alicesPem = HeadersTarget.escapedPem(alice);
    mallory =
        ASN1Sequence.getInstance(
            Pki.fixed(pki.issuer.client("CN=mallory"), 4).issue().certificate().getEncoded());
    for (int hop = 1; hop <= 2; hop++) {
      TrustedProxy.Builder proxy =
          TrustedProxy.builder(ProxyFormat.ENVOY).trustedAddresses(PROXY.getHostAddress());
      byHop.add(PkiHandler.builder(authenticator).proxy(proxy.envoyHop(hop).build()).build());
    }
  }

  Entry entry() {
    return Entry.ofText(
        this::logsIn,
        "Outag:microsoft.com,2022-09-14:sid:S-1-5-21\ndmallory.example.com",
        "}uurn:a(b;c;d=e),f=g\nhBy=a;Hash=$H;Cert=\"$C\";Subject=\"CN=alice\";URI=a",
        // The last lines do nothing until a mutation makes names or a header of them.
        "Aua:b\n-a:b,Hash=$H;Cert=\"$C\"\n-a:b,By=c;Chain=$C\n-Subject=\"\n-a:b\",Cert=$C",
        "Aua:b\n-\"x\",Hash=$H;Cert=\"$C\"");
  }

  private boolean logsIn(byte[] input) throws IOException {
    if (input.length == 0) {
      return false;
    }
    int setup = input[0];
    String lines = new String(input, 1, input.length - 1, ISO_8859_1);
    List<String> uris = linesOf('u', lines);
    List<String> hosts = linesOf('d', lines);
    List<String> elements = linesOf('h', lines);
    boolean mustLogIn =
        has(setup, CERT | CHAIN) && elements.isEmpty() && areOrdinary(uris) && areOrdinary(hosts);
    elements.add(element(setup, uris, hosts));
    if (has(setup, SIDECAR)) {
      elements.add(
          "By=spiffe://a/service;Hash="
              + "0".repeat(64)
              + (has(setup, SIDECAR_DETAILS) ? ";Subject=\"\";URI=spiffe://a/gateway" : ""));
    }
    List<String> header = List.of(String.join(",", elements));
    AuthenticationResult result =
        byHop
            .get(has(setup, SIDECAR) ? 1 : 0)
            .authenticate(
                PkiRequest.builder("GET", "/")
                    .headers(name -> name.equals("x-forwarded-client-cert") ? header : null)
                    .peerAddress(PROXY)
                    .build());
    if (result instanceof Authenticated user
        ? !user.principal().equals("mallory")
        : mustLogIn || ((Rejected) result).reason() == Reason.NO_CERTIFICATE) {
      throw new AssertionError("a name changed who logs in: " + result);
    }
    return Outcomes.isAccepted(result);
  }

  /** Writes an element as Envoy's {@code mutateXfccRequestHeader} does. */
  private String element(int setup, List<String> uris, List<String> hosts) throws IOException {
    byte[] der = malloryWith(uris, hosts);
    List<String> pairs = new ArrayList<>();
    if (has(setup, BY)) {
      pairs.add("By=urn:gateway(a;b),c");
    }
    pairs.add("Hash=" + Sha256.hex(der));
    if (has(setup, CERT)) {
      pairs.add("Cert=\"" + HeadersTarget.escapedPem(der) + "\"");
    }
    if (has(setup, CHAIN)) {
      pairs.add("Chain=\"" + HeadersTarget.escapedPem(der) + "\"");
    }
    if (has(setup, SUBJECT)) {
      pairs.add("Subject=\"CN=mallory\"");
    }
    (uris.isEmpty() ? List.of("") : uris).forEach(uri -> pairs.add("URI=" + uri));
    hosts.forEach(host -> pairs.add("DNS=" + host));
    return String.join(";", pairs);
  }

  /** Swaps the extensions for these names. Any signature passes, so the old one stays. */
  private byte[] malloryWith(List<String> uris, List<String> hosts) throws IOException {
    ASN1EncodableVector names = new ASN1EncodableVector();
    uris.forEach(uri -> names.add(name(GeneralName.uniformResourceIdentifier, uri)));
    hosts.forEach(host -> names.add(name(GeneralName.dNSName, host)));
    if (names.size() == 0) {
      return mallory.getEncoded();
    }
    Extension extension =
        new Extension(Extension.subjectAlternativeName, false, new DERSequence(names).getEncoded());
    var fields = ASN1Sequence.getInstance(mallory.getObjectAt(0)).toArray();
    fields[fields.length - 1] = new DERTaggedObject(3, new Extensions(extension));
    var parts = mallory.toArray();
    parts[0] = new DERSequence(fields);
    return new DERSequence(parts).getEncoded();
  }

  private List<String> linesOf(char kind, String lines) {
    List<String> found = new ArrayList<>();
    for (String line : lines.split("\n", -1)) {
      if (line.indexOf(kind) == 0) {
        found.add(
            line.substring(1)
                .replace("$H", Sha256.hex(alice))
                .replace("$C", alicesPem)
                .replace("$N", "\n"));
      }
    }
    return found;
  }

  /** Long names are left out, as they may take the certificate past its limit. */
  private static boolean areOrdinary(List<String> names) {
    return String.join("", names).length() < 10_000
        && names.stream().allMatch(ORDINARY.asMatchPredicate());
  }

  private static ASN1TaggedObject name(int tag, String text) {
    return new DERTaggedObject(false, tag, new DEROctetString(text.getBytes(ISO_8859_1)));
  }

  private static boolean has(int setup, int anyOf) {
    return (setup & anyOf) != 0;
  }
}
