realms:
  staff:
    order: 1
    certificate_authorities: [ca.pem]
    username_rdn_name: UID
    files.role_mapping: staff_roles.yml
    delegation.enabled: true
  guests:
    order: 2
    certificate_authorities: [ca.pem]
    delegation.enabled: true
    files.role_mapping: guest_roles.yml
