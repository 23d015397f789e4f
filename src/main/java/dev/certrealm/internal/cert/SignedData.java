package dev.certrealm.internal.cert;

import java.io.IOException;
import java.io.OutputStream;

/** A signature with what it covers, which is streamed since a CRL can be huge. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and no holder changes the array.
public record SignedData(Content content, SignatureAlgorithm algorithm, byte[] signature) {
  /** The bytes that were signed. */
  public interface Content {
    /** Writes them all. It may be called many times, from any thread. */
    void writeTo(OutputStream out) throws IOException;
  }
}
