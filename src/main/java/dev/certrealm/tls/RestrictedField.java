package dev.certrealm.tls;

/** A kind of subject alternative name that trust restrictions are matched against. */
public enum RestrictedField {
  /** An otherName whose type is commonName (2.5.4.3). This is not the CN of the subject. */
  OTHER_NAME_COMMON_NAME,
  /** A DNS name. */
  DNS_NAME
}
