package dev.certrealm.internal.formats;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Password;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Opens a store that a person hands over as a client's chain. No private key is decrypted. */
public final class ClientStores {
  private static final Set<Block.Kind> KINDS =
      Set.of(Block.Kind.PKCS12, Block.Kind.JKS, Block.Kind.JCEKS);

  private ClientStores() {}

  /**
   * Returns the store, or nothing if the bytes are a file of another kind.
   *
   * @param password is read only if the store needs one
   */
  public static Optional<Store> open(byte[] bytes, Path name, Password.Source password)
      throws InputException {
    List<Block> blocks = Blocks.split(bytes);
    if (blocks.size() > 1 || !KINDS.contains(blocks.get(0).kind())) {
      return Optional.empty();
    }
    Store store;
    try {
      store = read(blocks.get(0), new char[0], name);
    } catch (Store.WrongPasswordException locked) {
      store = read(blocks.get(0), password.read(), name);
    }
    if (store.keys().isEmpty() && store.trusted().isEmpty()) {
      throw new InputException("it holds no certificate", "check that it is the right file");
    }
    return Optional.of(store);
  }

  private static Store read(Block block, char[] password, Path name) throws InputException {
    return block.kind() == Block.Kind.PKCS12
        ? Pkcs12Reader.read(block, password, name)
        : JksReader.read(block, password);
  }

  /** Returns what a client would send: its key's chain or, with no key, every certificate. */
  public static List<X509Certificate> chainIn(Store store) throws InputException {
    if (store.keys().size() > 1) {
      throw new InputException(
          store.keys().stream()
              .map(key -> SafeText.quote(key.alias()))
              .collect(Collectors.joining(", ", "it holds several keys: ", "")),
          "export the one that the client uses, with keytool -importkeystore -srcalias");
    }
    return store.keys().isEmpty()
        ? CertificateFiles.clientFirst(store.trusted())
        : store.keys().get(0).chain();
  }

  /** Returns every certificate, those of the keys first. */
  public static List<X509Certificate> allIn(Store store) {
    return Stream.concat(
            store.keys().stream().flatMap(key -> key.chain().stream()), store.trusted().stream())
        .toList();
  }
}
