package dev.certrealm.internal.formats;

import java.util.Optional;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.PBEParametersGenerator;
import org.bouncycastle.crypto.digests.Blake2bDigest;
import org.bouncycastle.crypto.digests.Blake2sDigest;
import org.bouncycastle.crypto.digests.MD4Digest;
import org.bouncycastle.crypto.digests.RIPEMD160Digest;
import org.bouncycastle.crypto.digests.SM3Digest;
import org.bouncycastle.crypto.digests.WhirlpoolDigest;
import org.bouncycastle.crypto.generators.PKCS12ParametersGenerator;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.jcajce.provider.util.DigestFactory;

/**
 * Derives the keys of stores' MACs with the digests for which no provider does it. This is the one
 * class that uses Bouncy Castle's lightweight API. BC-FIPS lacks that, and must never load it.
 */
record RareDigest(Digest digest) {

  /** Takes a name from {@link StoreAlgorithms}. */
  static Optional<RareDigest> named(String name) {
    Digest digest =
        switch (name) {
          case "MD4" -> new MD4Digest();
          case "RIPEMD160" -> new RIPEMD160Digest();
          case "SM3" -> new SM3Digest();
          case "BLAKE2b512" -> new Blake2bDigest(512);
          case "BLAKE2s256" -> new Blake2sDigest(256);
          case "Whirlpool" -> new WhirlpoolDigest();
          default -> DigestFactory.getDigest(name.replaceFirst("/(\\d+)", "($1)"));
        };
    return Optional.ofNullable(digest).map(RareDigest::new);
  }

  byte[] pkcs12Mac(char[] password, byte[] salt, int iterations, byte[] content) {
    PBEParametersGenerator keys = new PKCS12ParametersGenerator(digest);
    keys.init(PBEParametersGenerator.PKCS12PasswordToBytes(password), salt, iterations);
    HMac mac = new HMac(digest);
    mac.init(keys.generateDerivedMacParameters(digest.getDigestSize() * Byte.SIZE));
    mac.update(content, 0, content.length);
    byte[] result = new byte[mac.getMacSize()];
    mac.doFinal(result, 0);
    return result;
  }

  byte[] pbkdf2(char[] password, byte[] salt, int iterations, int length) {
    PBEParametersGenerator keys = new PKCS5S2ParametersGenerator(digest);
    keys.init(PBEParametersGenerator.PKCS5PasswordToUTF8Bytes(password), salt, iterations);
    return ((KeyParameter) keys.generateDerivedMacParameters(length * Byte.SIZE)).getKey();
  }
}
