package dev.certrealm.oracles;

import static org.bouncycastle.asn1.x509.GeneralName.dNSName;
import static org.bouncycastle.asn1.x509.GeneralName.iPAddress;
import static org.bouncycastle.asn1.x509.GeneralName.rfc822Name;
import static org.bouncycastle.asn1.x509.GeneralName.uniformResourceIdentifier;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;

/** What a {@link Difference} asks about the names on a path, read without our own parser. */
final class NameFacts {
  private final Question question;
  private final List<Binding> bindings = new ArrayList<>();

  /** A CA with name constraints, and a certificate that they bind. */
  private record Binding(X509Certificate ca, X509Certificate bound) {
    byte[] constraints() {
      return Question.extensionOf(ca, Extension.nameConstraints).orElseThrow();
    }

    List<String> subtrees(int tag, boolean permitted) {
      NameConstraints all = NameConstraints.getInstance(constraints());
      GeneralSubtree[] some = permitted ? all.getPermittedSubtrees() : all.getExcludedSubtrees();
      return some == null ? List.of() : textsOf(Stream.of(some).map(GeneralSubtree::getBase), tag);
    }
  }

  NameFacts(Question question) {
    this.question = question;
    List<X509Certificate> bound = new ArrayList<>(List.of(question.client()));
    for (X509Certificate ca : question.intermediates()) {
      if (Question.extensionOf(ca, Extension.nameConstraints).isPresent()) {
        bound.forEach(each -> bindings.add(new Binding(ca, each)));
      }
      if (!ca.getSubjectX500Principal().equals(ca.getIssuerX500Principal())) {
        bound.add(ca);
      }
    }
  }

  boolean wildcardCoversExcludedHost() {
    return anyMeet(dNSName, false, (name, base) -> name.equals(base.replaceFirst("^\\w+", "*")));
  }

  boolean mailboxDiffersOnlyInCase() {
    return anyMeet(
        rfc822Name, true, (name, base) -> name.equalsIgnoreCase(base) && !name.equals(base));
  }

  boolean constrainsUriWithNoHost() {
    return anyMeet(uniformResourceIdentifier, false, (name, base) -> !name.contains("//"));
  }

  /** An address is "#" and hexadecimal here, and a network has its mask after it. */
  boolean ipv6MeetsAllOfIpv4(boolean permitted) {
    return anyMeet(
        iPAddress, permitted, (name, base) -> name.length() == 33 && base.matches("#0{16}"));
  }

  boolean permitsDomainWithAndWithoutDot() {
    List<String> permitted =
        bindings.stream().flatMap(each -> each.subtrees(dNSName, true).stream()).toList();
    return countConstrainingCas() > 1
        && permitted.stream().anyMatch(domain -> permitted.contains("." + domain));
  }

  boolean constrainsHostsOfClientWithNone() {
    return constrains(dNSName) && namesOf(question.client(), dNSName).isEmpty();
  }

  boolean constrainsEmailInBothPlaces() {
    return constrains(rfc822Name)
        && !namesOf(question.client(), rfc822Name).isEmpty()
        && question.client().getSubjectX500Principal().toString().contains("EMAILADDRESS=");
  }

  long countConstrainingCas() {
    return bindings.stream().map(Binding::ca).distinct().count();
  }

  /** A selector compares names as the JDK's validator does, but has nothing to merge. */
  boolean passEachCaAloneInTheJdk() {
    try {
      for (Binding binding : bindings) {
        X509CertSelector selector = new X509CertSelector();
        selector.setNameConstraints(binding.constraints());
        if (!selector.match(binding.bound())) {
          return false;
        }
      }
      return true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean constrains(int tag) {
    return bindings.stream()
        .anyMatch(it -> !it.subtrees(tag, true).isEmpty() || !it.subtrees(tag, false).isEmpty());
  }

  private boolean anyMeet(int tag, boolean permitted, BiPredicate<String, String> nameAndBase) {
    for (Binding binding : bindings) {
      for (String name : namesOf(binding.bound(), tag)) {
        if (binding.subtrees(tag, permitted).stream().anyMatch(it -> nameAndBase.test(name, it))) {
          return true;
        }
      }
    }
    return false;
  }

  private static List<String> namesOf(X509Certificate certificate, int tag) {
    return textsOf(
        Question.extensionOf(certificate, Extension.subjectAlternativeName).stream()
            .flatMap(der -> Stream.of(GeneralNames.getInstance(der).getNames())),
        tag);
  }

  private static List<String> textsOf(Stream<GeneralName> names, int tag) {
    return names.filter(it -> it.getTagNo() == tag).map(it -> it.getName().toString()).toList();
  }
}
