package dev.certrealm.tls;

import dev.certrealm.diagnostics.Internal;

/** A kind of subject alternative name that trust restrictions are matched against. */
public enum RestrictedField {
  /** An otherName whose type is commonName (2.5.4.3). This is not the CN of the subject. */
  OTHER_NAME_COMMON_NAME("subjectAltName.otherName.commonName"),
  /** A DNS name. */
  DNS_NAME("subjectAltName.dnsName");

  private final String settingValue;

  RestrictedField(String settingValue) {
    this.settingValue = settingValue;
  }

  /** Returns its name in {@code trust_restrictions.x509_fields}. */
  @Internal
  public String settingValue() {
    return settingValue;
  }
}
