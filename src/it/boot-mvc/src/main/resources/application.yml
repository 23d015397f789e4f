server.ssl:
  bundle: server
  client-auth: want
spring.ssl.bundle.pem:
  server:
    keystore:
      certificate: ${pki}/server.pem
      private-key: ${pki}/server.key
    truststore.certificate: ${pki}/handshake-cas.pem
  machines:
    reload-on-update: true
    truststore.certificate: ${machines-ca:${pki}/machines-ca.pem}
certrealm:
  realms:
    staff:
      certificate-authorities: ["classpath:staff-ca.pem"]
      files.role-mapping: "classpath:roles.yml"
    machines:
      ssl-bundle: machines
  operator.allowed-roles: []
management.endpoints.web.exposure.include: health, metrics
management.endpoint.health.show-details: always
pki: target/pki
