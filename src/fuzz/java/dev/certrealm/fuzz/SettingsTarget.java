package dev.certrealm.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.internal.config.Loaded;
import dev.certrealm.internal.input.Documents;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Settings in YAML, JSON and properties, loaded whole and then used for a log-in. */
final class SettingsTarget {
  private static final String NESTED =
      """
      realms:
        staff: &staff
          order: 1
          certificate_authorities: [ca.pem]
          intermediates: "${ISSUER:issuer.pem}"
          username_pattern: 'CN=(.*?)(?:,|$)'
          extended_key_usage: clientAuth
          policies: {require_explicit: false, inhibit_any: true}
          cache: {ttl: 20m, max_users: 10}
          delegation.enabled: true
          revocation: {crls: ca.crl, on_unknown: allow, scope: leaf}
        pinned:
          order: 2
          pinned_certificates:
            - ca.pem
          username_san: email
      copy: *staff
      anonymous.roles: guest, reader # a comment
      token: {enabled: true, timeout: 5m}
      delegation.allowed_roles: [kibana]
      proxy: {format: envoy, envoy_hop: 2, trusted_addresses: [192.0.2.0/24, "2001:db8::1"]}
      reload.interval: off
      """;
  private static final String ELASTICSEARCH =
      """
      cluster.name: >-
        another product's
      xpack.security.authc.realms.old:
        type: pki
        truststore.path: trust.p12
        truststore.secure_password: ${file:password}
        username_rdn_name: OU
        files.role_mapping: roles.yml
      xpack.security.http.ssl:
        enabled: true
        certificate: alice.pem
        key: alice.key
        certificate_authorities: ca.pem
        client_authentication: optional
        verification_mode: certificate
        supported_protocols: [TLSv1.3]
        cipher_suites: TLS_AES_128_GCM_SHA256
      """;
  private static final String JSON =
      """
      {"realms": {"staff": {"certificate_authorities": ["${CA}"], "order": 1, "enabled": true,
        "username_rdn_oid": "2.5.4.3", "allow_legacy_algorithms": false}},
       "other": [null, 1.5e3, "\\u00e9"], "reload.interval": "5s"}
      """;
  private static final String PROPERTIES =
      """
      # a comment
      xpack.security.authc.realms.pki.staff.certificate_authorities = ca.pem, \\
          issuer.pem
      realms.staff.cache.ttl: ${TTL:1\\u0068}
      realms.staff.delegation.enabled true
      proxy.format=nginx
      proxy.header=X-Client
      proxy.trusted_roles=proxy
      """;

  // A slash passes only after a digit, as in a CIDR range; no folder here ends in one.
  private static final Pattern LEADS_OUTSIDE =
      Pattern.compile(
          "(?i)fetch|\\.\\.|(?<![0-9])/" + (File.separatorChar == '/' ? "" : "|\\\\|\\b[a-z]:"));

  private final Pki pki;
  private final Path folder;
  private final PkiConfig.Loader loader;

  SettingsTarget(Pki pki) throws IOException {
    this.pki = pki;
    // One level down, since references can spell ".." in pieces.
    this.folder = Files.createDirectories(pki.folder.resolve("settings"));
    this.loader =
        PkiConfig.loader()
            .clock(pki.clock)
            .environment(Map.of("CA", "ca.pem"))
            .signatureProvider(new AnySignature());
    pki.root.writePem(folder.resolve("ca.pem"));
    pki.issuer.writePem(folder.resolve("issuer.pem"));
    pki.alice.writePem(folder.resolve("alice.pem"));
    pki.alice.writeKeyPem(folder.resolve("alice.key"));
    Files.write(folder.resolve("ca.crl"), Pki.pem("X509 CRL", pki.issuer.crl().encode()));
    Files.writeString(folder.resolve("password"), Pki.PASSWORD);
    Files.writeString(folder.resolve("roles.yml"), "admin: CN=alice");
    // A TLS context with no trust of its own would read the JDK's store.
    System.setProperty(
        "javax.net.ssl.trustStore",
        pki.root.writePkcs12(folder.resolve("trust.p12"), Pki.PASSWORD).toString());
    System.setProperty("javax.net.ssl.trustStorePassword", Pki.PASSWORD);
  }

  List<Entry> entries() {
    return List.of(
        Entry.ofText(input -> load("settings.yml", input), NESTED, ELASTICSEARCH, JSON),
        Entry.ofText(input -> load("settings.json", input), JSON),
        Entry.ofText(input -> load("settings.properties", input), PROPERTIES));
  }

  private boolean load(String name, byte[] input) throws Exception {
    if (LEADS_OUTSIDE.matcher(new String(input, ISO_8859_1)).find()) {
      return false;
    }
    Path file = Files.write(folder.resolve(name), input);
    return staysInside(file)
        && Outcomes.loads(
            () -> {
              try (PkiConfig config = loader.load(file)) {
                return !Loaded.by(config).realms().isEmpty()
                    && Outcomes.isAccepted(config.authenticator().authenticate(pki.alice.chain()));
              }
            });
  }

  /** Looks again after parsing, which undoes escapes and opens no other file. */
  private static boolean staysInside(Path file) {
    try {
      return staysInside(Documents.read(file));
    } catch (InputException e) {
      return true; // Loading will stop at the same place.
    }
  }

  private static boolean staysInside(Node node) {
    if (node instanceof Node.Mapping mapping) {
      return mapping.entries().stream()
          .allMatch(
              entry -> !LEADS_OUTSIDE.matcher(entry.key()).find() && staysInside(entry.value()));
    } else if (node instanceof Node.Sequence sequence) {
      return sequence.items().stream().allMatch(SettingsTarget::staysInside);
    }
    return !LEADS_OUTSIDE.matcher(((Node.Scalar) node).text()).find();
  }
}
