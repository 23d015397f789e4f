package dev.certrealm.trust;

import dev.certrealm.x509.ParsedCertificate;
import java.util.ArrayList;
import java.util.List;

/** Tells a realm's own clients from strangers, where the search for a path has been given up. */
final class Descent {
  private Descent() {}

  /**
   * Tells whether true signatures lead from a listed CA to the client. It works downwards and takes
   * each hint once, so it needs no budget, and never computes with a stranger's key.
   */
  static boolean isFromListed(AnchoredTrust trust, PresentedChain chain) {
    List<ParsedCertificate> open = new ArrayList<>(List.of(chain.client()));
    List<ParsedCertificate> vouching = new ArrayList<>();
    for (int i = 0; i < open.size(); i++) {
      for (ParsedCertificate issuer : trust.issuersOf(open.get(i), chain)) {
        List<ParsedCertificate> kind = trust.listsAsIssuer(issuer) ? vouching : open;
        if (!kind.contains(issuer)) {
          kind.add(issuer);
        }
      }
    }
    for (int i = 0; i < vouching.size() && open.contains(chain.client()); i++) {
      ParsedCertificate issuer = vouching.get(i);
      List<ParsedCertificate> issued =
          open.stream()
              .filter(each -> each.issuer().equals(issuer.subject()))
              .filter(each -> chain.signatures().mayBeSignedBy(each, issuer))
              .toList();
      open.removeAll(issued);
      vouching.addAll(issued);
    }
    return !open.contains(chain.client());
  }
}
