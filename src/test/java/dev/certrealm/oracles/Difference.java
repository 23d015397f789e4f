package dev.certrealm.oracles;

import static dev.certrealm.oracles.Oracle.BOUNCY_CASTLE;
import static dev.certrealm.oracles.Oracle.JDK;

import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Each way in which an oracle may answer otherwise than we do. Any other way fails a test. One that
 * starts with an oracle's name excuses only that oracle, so the other still checks us.
 */
public enum Difference {
  /**
   * We hold the anchor to its own certificate, and they read only its name and key. This excuses
   * nothing: {@link Comparison} makes them read it, and counts how often that turns their answer.
   */
  ANCHOR_IS_HELD_TO_ITS_CERTIFICATE(it -> false),

  /** We let a CA's extended key usage limit its clients, which RFC 5280 leaves open. */
  EXTENDED_KEY_USAGE_OF_A_CA(it -> it.weRefuse() && it.question().hasCaThatIsNotForClients()),

  /** We refuse a wildcard that could stand for an excluded host, and they read it as a label. */
  WILDCARD_COVERS_AN_EXCLUDED_HOST(it -> it.weRefuse() && it.names().wildcardCoversExcludedHost()),

  /** We keep to RFC 5280, 7.5, by which a permitted mailbox's local part must match in case. */
  CASE_OF_A_PERMITTED_MAILBOX(it -> it.weRefuse() && it.names().mailboxDiffersOnlyInCase()),

  /** RFC 5280, 4.2.1.10 refuses a URI with no host under any URI constraint, even an exclusion. */
  BOUNCY_CASTLE_PASSES_A_URI_WITH_NO_HOST(
      it -> it.is(BOUNCY_CASTLE) && it.weRefuse() && it.names().constrainsUriWithNoHost()),

  /** It finds nothing in common between the DNS subtrees ".domain" and "domain" of two CAs. */
  BOUNCY_CASTLE_LOSES_A_DOTTED_DOMAIN(
      it -> it.is(BOUNCY_CASTLE) && it.weAdmit() && it.names().permitsDomainWithAndWithoutDot()),

  /** Where any policy will do, it wants one OID in every certificate, though mappings change it. */
  BOUNCY_CASTLE_WANTS_ONE_POLICY_THROUGHOUT(
      it ->
          it.is(BOUNCY_CASTLE)
              && it.objectsThat("Explicit policy requested but none available")
              && it.policies().acceptsAny()
              && !it.policies().hasOneThroughout()),

  /** Where mappings let two policies lead to one, it follows only the first (6.1.3 (d)(1)(i)). */
  BOUNCY_CASTLE_FOLLOWS_ONE_OF_TWO_MAPPINGS(
      it ->
          it.is(BOUNCY_CASTLE)
              && it.objectsThat("Path processing failed on policy")
              && it.policies().mapsTwoOntoOne()),

  /** It admits a policy that is not accepted, below a mapping beside anyPolicy (PKITS 4.10.13). */
  JDK_ERRS_ON_A_MAPPING_BESIDE_ANY_POLICY(
      it ->
          it.is(JDK)
              && it.weRefuse()
              && !it.policies().acceptsAny()
              && it.policies().mapsBesideAnyPolicy()),

  /** It overlooks a forbidden mapping to or from anyPolicy once the path has no policy left. */
  JDK_OVERLOOKS_A_MAPPING_OF_ANY_POLICY(
      it -> it.is(JDK) && it.weRefuse() && it.policies().mapsAnyPolicy()),

  /** It merges the name constraints of several CAs wrongly, and agrees when given one at a time. */
  JDK_MERGES_NAME_CONSTRAINTS_WRONGLY(
      it ->
          it.is(JDK)
              && it.names().countConstrainingCas() > 1
              && (it.weRefuse() || it.objectsToNames())
              && it.names().passEachCaAloneInTheJdk() == it.weAdmit()),

  /** It holds a person's CN to DNS constraints, if the certificate has no DNS name. */
  JDK_TAKES_A_COMMON_NAME_FOR_A_HOST(
      it -> it.is(JDK) && it.objectsToNames() && it.names().constrainsHostsOfClientWithNone()),

  /** It skips the subject's email address beside an alternative one; a user name may be either. */
  JDK_SKIPS_THE_EMAIL_IN_THE_SUBJECT(
      it -> it.is(JDK) && it.weRefuse() && it.names().constrainsEmailInBothPlaces()),

  /** It takes the IPv4 network 0.0.0.0/0 to hold every IPv6 address too. */
  JDK_PUTS_IPV6_IN_AN_IPV4_NETWORK(
      it ->
          it.is(JDK)
              && (it.weRefuse() || it.objectsToNames())
              && it.names().ipv6MeetsAllOfIpv4(it.weRefuse()));

  @SuppressWarnings("ImmutableEnumChecker") // None of the lambdas has state.
  private final Predicate<Dispute> explains;

  Difference(Predicate<Dispute> explains) {
    this.explains = explains;
  }

  /** JDK 25 no longer has this fault, so a test cannot insist on seeing it after JDK 17. */
  boolean mayBeMended() {
    return this == JDK_PUTS_IPV6_IN_AN_IPV4_NETWORK && Runtime.version().feature() > 17;
  }

  static Optional<Difference> behind(Dispute dispute) {
    return Stream.of(values()).filter(each -> each.explains.test(dispute)).findFirst();
  }
}
