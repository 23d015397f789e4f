package dev.certrealm.fuzz;

import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.security.SignatureSpi;
import java.util.List;

/** Passes every Ed25519 signature, so that a mutant reaches the checks that come after that one. */
final class AnySignature extends Provider {
  private static final long serialVersionUID = 1L;

  AnySignature() {
    super("AnySignature", "1", "passes every Ed25519 signature");
    putService(
        new Service(
            this, "Signature", "Ed25519", Passing.class.getName(), List.of("1.3.101.112"), null) {
          @Override
          public Object newInstance(Object parameter) {
            return new Passing();
          }
        });
  }

  @SuppressWarnings("deprecation") // Two of the abstract methods are deprecated.
  private static final class Passing extends SignatureSpi {
    @Override
    protected boolean engineVerify(byte[] signature) {
      return true;
    }

    @Override
    protected void engineInitVerify(PublicKey key) {}

    @Override
    protected void engineUpdate(byte data) {}

    @Override
    protected void engineUpdate(byte[] data, int offset, int length) {}

    @Override
    protected void engineInitSign(PrivateKey key) {
      throw new UnsupportedOperationException();
    }

    @Override
    protected byte[] engineSign() {
      throw new UnsupportedOperationException();
    }

    @Override
    protected void engineSetParameter(String name, Object value) {
      throw new UnsupportedOperationException();
    }

    @Override
    protected Object engineGetParameter(String name) {
      throw new UnsupportedOperationException();
    }
  }
}
