package dev.certrealm.x509;

import dev.certrealm.internal.formats.CertificateFiles;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.InputFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;

/**
 * Reads certificates from PEM, DER, PKCS#7 or bare base64, in any text encoding and layout. Keys
 * and text between the certificates are passed over; a damaged certificate never is.
 */
public final class Certificates {
  private Certificates() {}

  /**
   * Returns a file's certificates in their order; there is at least one.
   *
   * @throws IOException if the file cannot be opened
   * @throws CertificateException if it holds no certificate, a damaged one, one that Java does not
   *     accept, or over 16 MiB; the message says what it holds instead
   */
  public static List<X509Certificate> read(Path file) throws IOException, CertificateException {
    byte[] bytes;
    try {
      bytes = InputFiles.readWithinLimit(file);
    } catch (InputException e) {
      throw new CertificateException(e.within("cannot read " + file).getMessage());
    } catch (IOException e) {
      throw new IOException(
          InputFiles.explain(file, e).within("cannot open " + file).getMessage(), e);
    }
    return decode(bytes, file.toString());
  }

  /**
   * Returns the certificates in their order; there is at least one.
   *
   * @throws CertificateException as {@link #read(Path)} does
   */
  public static List<X509Certificate> read(byte[] bytes) throws CertificateException {
    return decode(bytes, "the certificate data");
  }

  private static List<X509Certificate> decode(byte[] bytes, String source)
      throws CertificateException {
    try {
      return CertificateFiles.decode(bytes);
    } catch (InputException e) {
      throw new CertificateException(e.within("cannot read " + source).getMessage(), e.getCause());
    }
  }
}
