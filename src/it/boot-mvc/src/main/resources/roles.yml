admin:
  - CN=alice
