server:
  http2.enabled: true
  forward-headers-strategy: framework
  ssl:
    certificate: ${pki}/server.pem
    certificate-private-key: ${pki}/server.key
    trust-certificate: ${pki}/ca.pem
    client-auth: want
certrealm:
  realms:
    staff:
      certificate-authorities: ["${pki}/ca.pem"]
      files.role-mapping: "classpath:roles.yml"
