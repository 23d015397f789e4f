package dev.certrealm.oracles;

import static dev.certrealm.oracles.Question.Policies.ANY;

import java.security.cert.X509Certificate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.x509.Extension;

/** What a {@link Difference} asks about the policies on a path, read without our own parser. */
record PolicyFacts(Question question) {
  private record Mapping(String from, String to) {}

  boolean acceptsAny() {
    return question.policies().accepted().equals(ANY);
  }

  boolean hasOneThroughout() {
    Set<String> common = new HashSet<>(policiesOf(question.client()));
    question.intermediates().forEach(ca -> common.retainAll(policiesOf(ca)));
    return !common.isEmpty();
  }

  boolean mapsAnyPolicy() {
    return question.intermediates().stream()
        .flatMap(ca -> mappingsOf(ca).stream())
        .anyMatch(mapping -> mapping.from().equals(ANY) || mapping.to().equals(ANY));
  }

  boolean mapsBesideAnyPolicy() {
    return question.intermediates().stream()
        .anyMatch(ca -> policiesOf(ca).contains(ANY) && !mappingsOf(ca).isEmpty());
  }

  boolean mapsTwoOntoOne() {
    return question.intermediates().stream().anyMatch(PolicyFacts::mapsTwoOntoOne);
  }

  /** A policy that is not mapped leads to itself. */
  private static boolean mapsTwoOntoOne(X509Certificate ca) {
    List<Mapping> all = mappingsOf(ca);
    for (Mapping one : all) {
      if (all.stream().noneMatch(other -> other.from().equals(one.to()))
          || all.stream().anyMatch(other -> other.to().equals(one.to()) && !other.equals(one))) {
        return true;
      }
    }
    return false;
  }

  private static List<String> policiesOf(X509Certificate certificate) {
    return itemsOf(certificate, Extension.certificatePolicies).map(it -> oidAt(it, 0)).toList();
  }

  private static List<Mapping> mappingsOf(X509Certificate ca) {
    return itemsOf(ca, Extension.policyMappings)
        .map(pair -> new Mapping(oidAt(pair, 0), oidAt(pair, 1)))
        .toList();
  }

  private static Stream<ASN1Encodable> itemsOf(
      X509Certificate certificate, ASN1ObjectIdentifier type) {
    return Question.extensionOf(certificate, type).stream()
        .flatMap(der -> Stream.of(ASN1Sequence.getInstance(der).toArray()));
  }

  private static String oidAt(ASN1Encodable sequence, int index) {
    return ASN1Sequence.getInstance(sequence).getObjectAt(index).toString();
  }
}
