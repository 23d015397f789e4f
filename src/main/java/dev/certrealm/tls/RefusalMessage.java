package dev.certrealm.tls;

import static dev.certrealm.internal.cert.DistinguishedName.isSame;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.JdkCertificates;
import dev.certrealm.internal.cert.KeyPurposes;
import dev.certrealm.internal.cert.KeyUsage;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.Sha256;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.path.ListedCertificate;
import dev.certrealm.internal.signature.Verifier;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLSession;
import javax.security.auth.x500.X500Principal;

/**
 * The one line that explains a refused handshake: why, who the peer claimed to be, which issuer it
 * needed, and what is trusted. The peer wrote much of it, so every part is escaped and bounded.
 */
record RefusalMessage(
    String context,
    Handshake handshake,
    List<X509Certificate> chain,
    List<ListedCertificate> anchors,
    Instant now) {
  private static final int MOST_LISTED = 9;
  // These two settings widen what a client may present, and do nothing for a server.
  private static final Pattern FOR_CLIENTS =
      Pattern.compile(
          ", or (change extended_key_usage_any_of|add it to accepted_critical_extensions[a-z ]*)$");

  /** Rewords a fault's advice, which names realm settings that a TLS context does not have. */
  static String why(Fault fault, String trustSetting, boolean peerIsServer) {
    String message =
        peerIsServer ? FOR_CLIENTS.matcher(fault.message()).replaceFirst("") : fault.message();
    String fact =
        fault.reason() == Reason.UNTRUSTED_ISSUER
            ? "its certificate leads to no trusted one; add the issuer that it needs to "
                + trustSetting
                + ", or have it send the CAs in between"
            : message;
    return fault.reason() + ": " + fact;
  }

  /** Joins the first few, and counts the rest. */
  static String few(List<String> items) {
    int shown = Math.min(items.size(), MOST_LISTED);
    return String.join(", ", items.subList(0, shown))
        + (shown < items.size() ? " and " + (items.size() - shown) + " more" : "");
  }

  String text(String why) {
    String headline = "TLS context " + SafeText.quote(context) + " refused " + peer() + ": " + why;
    try {
      return SafeText.escape(String.join(". ", headline, claim(), need(), trusted()) + ".");
    } catch (RuntimeException e) {
      // A malformed certificate must not replace the refusal with another exception.
      return SafeText.escape(headline);
    }
  }

  private String peer() {
    String role = handshake.peerIsServer() ? "the server" : "the client";
    SSLSession session = handshake.session();
    if (session == null) {
      return role;
    }
    String host = session.getPeerHost();
    return "%s%s (%s, %s) at %s"
        .formatted(
            role,
            host == null ? "" : " " + SafeText.quote(host),
            session.getProtocol(),
            session.getCipherSuite(),
            now);
  }

  private String claim() {
    X509Certificate leaf = chain.get(0);
    List<String> facts = new ArrayList<>();
    facts.add("SHA-256 " + fingerprintOf(leaf));
    facts.add(
        "valid from " + leaf.getNotBefore().toInstant() + " to " + leaf.getNotAfter().toInstant());
    facts.addAll(usagesAndNamesOf(leaf));
    List<String> rest =
        chain.stream()
            .skip(1)
            .map(
                each ->
                    "%s (SHA-256 %s%s)"
                        .formatted(
                            quote(each.getSubjectX500Principal()),
                            fingerprintOf(each),
                            isAnchor(each) ? "; trusted" : ""))
            .toList();
    return "It claimed to be %s (%s), %s, and sent %s"
        .formatted(
            quote(leaf.getSubjectX500Principal()),
            String.join("; ", facts),
            isSame(leaf.getIssuerX500Principal(), leaf.getSubjectX500Principal())
                ? "self-issued"
                : "issued by " + quote(leaf.getIssuerX500Principal()),
            rest.isEmpty() ? "no other certificate" : "also " + few(rest));
  }

  private List<String> usagesAndNamesOf(X509Certificate leaf) {
    List<String> facts = new ArrayList<>();
    boolean[] bits = leaf.getKeyUsage();
    if (bits != null) {
      Stream<KeyUsage> usages =
          Stream.of(KeyUsage.values()).filter(each -> each.bit() < bits.length && bits[each.bit()]);
      facts.add("key usage " + few(usages.map(KeyUsage::toString).toList()));
    }
    try {
      List<String> purposes = leaf.getExtendedKeyUsage();
      if (purposes != null) {
        facts.add(
            "extended key usage "
                + few(purposes.stream().map(KeyPurposes::nameOf).map(SafeText::quote).toList()));
      }
      if (handshake.peerIsServer()) {
        List<String> names =
            Objects.requireNonNullElse(leaf.getSubjectAlternativeNames(), List.<List<?>>of())
                .stream()
                .filter(name -> name.get(1) instanceof String)
                .map(name -> SafeText.quote((String) name.get(1)))
                .toList();
        facts.add(names.isEmpty() ? "no alternative names" : "alternative names " + few(names));
      }
    } catch (CertificateParsingException e) {
      facts.add("a malformed extension");
    }
    return facts;
  }

  private String need() {
    if (isAnchor(chain.get(0))) {
      return "That very certificate is trusted";
    }
    X509Certificate top = topOfChain();
    List<ListedCertificate> sameName = anchorsNamed(top.getIssuerX500Principal());
    String verdict = "which is not trusted";
    if (sameName.stream().anyMatch(anchor -> isSignedBy(top, anchor))) {
      verdict = "which is trusted";
    } else if (!sameName.isEmpty()) {
      verdict =
          "but the trusted certificate of that name (SHA-256 %s) has another key"
              .formatted(fingerprintOf(sameName.get(0).certificate().certificate()));
    }
    return "It needs the issuer " + quote(top.getIssuerX500Principal()) + ", " + verdict;
  }

  /** Follows issuer names through what was sent, until one is an anchor's or there is no more. */
  private X509Certificate topOfChain() {
    List<X509Certificate> unused = new ArrayList<>(chain);
    X509Certificate top = unused.remove(0);
    while (anchorsNamed(top.getIssuerX500Principal()).isEmpty()) {
      Optional<X509Certificate> next = JdkCertificates.namedIssuers(top, unused).findFirst();
      if (next.isEmpty()) {
        break;
      }
      top = next.get();
      unused.remove(top);
    }
    return top;
  }

  private String trusted() {
    List<String> sources = anchors.stream().map(ListedCertificate::source).distinct().toList();
    return "The context trusts "
        + (anchors.size() <= MOST_LISTED
            ? few(anchors.stream().map(anchor -> anchor.certificate().toString()).toList())
            : anchors.size() + " certificates")
        + " from "
        + few(sources);
  }

  private List<ListedCertificate> anchorsNamed(X500Principal name) {
    return anchors.stream()
        .filter(
            anchor -> isSame(anchor.certificate().certificate().getSubjectX500Principal(), name))
        .toList();
  }

  private boolean isAnchor(X509Certificate certificate) {
    return anchors.stream()
        .anyMatch(anchor -> anchor.certificate().certificate().equals(certificate));
  }

  private static boolean isSignedBy(X509Certificate certificate, ListedCertificate anchor) {
    try {
      return Verifier.FASTEST.verifies(
          ParsedCertificate.of(certificate).signed(), anchor.certificate().key());
    } catch (FaultException e) {
      return false;
    }
  }

  private static String fingerprintOf(X509Certificate certificate) {
    try {
      return Sha256.hex(certificate.getEncoded());
    } catch (GeneralSecurityException e) {
      return "unknown";
    }
  }

  private static String quote(X500Principal name) {
    return SafeText.quote(name.toString());
  }
}
