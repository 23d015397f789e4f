package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.checks.SignatureCheck;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.signature.Verifier;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** What a client sent, decoded and within the limits. It serves one call, on one thread. */
public final class ClientChain {

  private final ClientRequest request;
  private final ParsedCertificate client;
  private final List<ParsedCertificate> intermediates = new ArrayList<>();
  private final Map<DistinguishedName, Fault> malformedIntermediates = new HashMap<>();
  private final SignatureCheck signatures;

  private ClientChain(ClientRequest request, ParsedCertificate client, Verifier verifier) {
    this.signatures = new SignatureCheck(verifier);
    this.client = client;
    this.request = request;
  }

  public static ClientChain decode(ClientRequest sent, KnownIssuers known, Verifier verifier)
      throws FaultException {
    ClientChain chain =
        new ClientChain(sent, ParsedCertificate.of(sent.decode(0), sent.der(0)), verifier);
    for (int i = 1; i < sent.size(); i++) {
      ParsedCertificate ca = known.find(sent.der(i));
      if (ca != null) {
        chain.intermediates.add(ca);

      } else {
        chain.addIntermediate(sent.decode(i), sent.der(i));
      }
    }
    return chain;
  }

  /** An intermediate with a broken extension is a fault only if the path needs it. */
  private void addIntermediate(X509Certificate intermediate, byte[] der) {
    try {
      intermediates.add(ParsedCertificate.of(intermediate, der));
    } catch (FaultException e) {
      noteMalformed(intermediate, e.fault());
    }
  }

  private void noteMalformed(X509Certificate intermediate, Fault fault) {
    try {
      malformedIntermediates.putIfAbsent(
          DistinguishedName.of(intermediate.getSubjectX500Principal().getEncoded()), fault);
    } catch (IOException unreadable) {
      // No certificate that decodes can have such a name for its issuer, so no path needs this one.
    }
  }

  public ParsedCertificate client() {
    return client;
  }

  ClientRequest request() {
    return request;
  }

  /** Tells whether any intermediate that the client sent matches. */
  boolean hasAny(Predicate<ParsedCertificate> test) {
    return intermediates.stream().anyMatch(test);
  }

  List<ParsedCertificate> intermediatesNamed(DistinguishedName subject) {
    List<ParsedCertificate> named = new ArrayList<>(1);
    for (ParsedCertificate intermediate : intermediates) {
      if (intermediate.subject().equals(subject)) {
        named.add(intermediate);
      }
    }
    return named;
  }

  Optional<Fault> malformedIntermediateNamed(DistinguishedName subject) {
    return Optional.ofNullable(malformedIntermediates.get(subject));
  }

  /** Tells whether a provider threw while it checked a signature, which it may not do again. */
  public boolean hasProviderFailed() {
    return signatures.hasProviderFailed();
  }

  /** Returns the signatures checked so far, which every realm shares. */
  SignatureCheck signatures() {
    return signatures;
  }
}
