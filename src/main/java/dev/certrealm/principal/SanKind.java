package dev.certrealm.principal;

/** The kinds of subject alternative name that can be a user name. */
public enum SanKind {
  /** An email address. */
  EMAIL,
  /** A Microsoft user principal name, as on smart cards. */
  UPN,
  /** A DNS name. */
  DNS,
  /** A URI, such as a SPIFFE ID. */
  URI
}
