package dev.certrealm.spring;

import java.util.List;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.FactorGrantedAuthority;
import org.springframework.util.ClassUtils;

/** The authorities that say how a user logged in. Spring Security has them from version 7 on. */
final class Factors {
  private static final boolean EXIST =
      ClassUtils.isPresent(
          "org.springframework.security.core.authority.FactorGrantedAuthority",
          Authentication.class.getClassLoader());

  private Factors() {}

  static List<GrantedAuthority> ofCertificate() {
    return EXIST ? Version7.ofCertificate() : List.of();
  }

  /** Returns the factors of another log-in, and none of its roles. */
  static List<GrantedAuthority> of(Authentication other) {
    return EXIST ? Version7.of(other) : List.of();
  }

  /** A class of its own, so that it is never linked on an earlier version. */
  private static final class Version7 {
    static List<GrantedAuthority> ofCertificate() {
      return List.of(FactorGrantedAuthority.fromAuthority(FactorGrantedAuthority.X509_AUTHORITY));
    }

    static List<GrantedAuthority> of(Authentication other) {
      return other.getAuthorities().stream()
          .filter(each -> each instanceof FactorGrantedAuthority)
          .filter(each -> !FactorGrantedAuthority.X509_AUTHORITY.equals(each.getAuthority()))
          .map(GrantedAuthority.class::cast)
          .toList();
    }
  }
}
