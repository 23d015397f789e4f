package dev.certrealm.trust;

import dev.certrealm.diagnostics.Internal;
import java.io.IOException;
import java.io.OutputStream;
import org.bouncycastle.asn1.ASN1BitString;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;

/** A signature with what it covers, which is streamed since a CRL can be huge. */
@Internal
public record SignedData(Content content, AlgorithmIdentifier algorithm, ASN1BitString signature) {
  /** The bytes that were signed. */
  @Internal
  public interface Content {
    /** Writes them all. It may be called many times, from any thread. */
    void writeTo(OutputStream out) throws IOException;
  }
}
