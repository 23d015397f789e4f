package dev.certrealm.tls;

import dev.certrealm.internal.diagnostics.SafeText;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A certificate of a {@link TlsConfig}, and where it came from. Immutable, and equal by value. */
public final class TlsCertificate {
  /** What a certificate is there for. */
  public enum Use {
    /** It is presented to peers, and its private key is held. */
    OWN,
    /** It is presented after an own certificate, as one of the CAs above that. */
    CHAIN,
    /** It is an anchor for peers' certificates. */
    TRUSTED
  }

  private final X509Certificate certificate;
  private final Use use;
  private final @Nullable Path file;
  private final @Nullable String alias;

  TlsCertificate(
      X509Certificate certificate, Use use, @Nullable Path file, @Nullable String alias) {
    this.certificate = certificate;
    this.use = use;
    this.file = file;
    this.alias = alias;
  }

  /** Returns the certificate. */
  public X509Certificate certificate() {
    return certificate;
  }

  /** Returns what it is there for. */
  public Use use() {
    return use;
  }

  /** Returns the file that it was read from, or nothing if it was given in code. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** Returns the name of its entry, if it is from a store that gives one. */
  public Optional<String> alias() {
    return Optional.ofNullable(alias);
  }

  String source() {
    return file == null ? "the certificates given in code" : SafeText.escape(file.toString());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TlsCertificate that
        && certificate.equals(that.certificate)
        && use == that.use
        && Objects.equals(file, that.file)
        && Objects.equals(alias, that.alias);
  }

  @Override
  public int hashCode() {
    return Objects.hash(certificate, use, file, alias);
  }

  @Override
  public String toString() {
    return SafeText.quote(certificate.getSubjectX500Principal().toString()) + " in " + source();
  }
}
