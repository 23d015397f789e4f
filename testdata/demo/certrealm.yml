realms:
  staff:
    certificate_authorities: [ca.pem]
