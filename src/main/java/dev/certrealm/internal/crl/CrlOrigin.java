package dev.certrealm.internal.crl;

/**
 * Where a CRL was read.
 *
 * @param name reads like "in crls/ca.crl"
 * @param isWhole whether the operator says that CRLs from there are not split by distribution point
 */
public record CrlOrigin(String name, boolean isWhole) {}
