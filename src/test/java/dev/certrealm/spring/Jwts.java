package dev.certrealm.spring;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.util.X509CertUtils;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.certrealm.testing.TestCertificate;
import java.util.Map;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;

/** Access tokens of an authorization server. None has a scope. */
final class Jwts {
  static final SecretKey KEY = new SecretKeySpec(new byte[32], "HmacSHA256");

  private Jwts() {}

  static String[] bearer(String subject) throws JOSEException {
    return header(new JWTClaimsSet.Builder().subject(subject));
  }

  /** Returns the header of a token that is bound to the certificate (RFC 8705, section 3.1). */
  static String[] boundTo(TestCertificate holder) throws JOSEException {
    String thumbprint = X509CertUtils.computeSHA256Thumbprint(holder.certificate()).toString();
    return header(
        new JWTClaimsSet.Builder().subject("carol").claim("cnf", Map.of("x5t#S256", thumbprint)));
  }

  private static String[] header(JWTClaimsSet.Builder claims) throws JOSEException {
    SignedJWT jwt = new SignedJWT(new JWSHeader(JWSAlgorithm.HS256), claims.build());
    jwt.sign(new MACSigner(KEY));
    return new String[] {"Authorization", "Bearer " + jwt.serialize()};
  }
}
