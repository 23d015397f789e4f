engineer:
  - "CN=alice, OU=Engineering, O=Example"
