package dev.certrealm.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.internal.formats.CertificateFiles;
import dev.certrealm.internal.formats.ClientStores;
import dev.certrealm.internal.formats.Store;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.InputFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Stack;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The arguments that give certificates: files, standard input, or a header's value itself. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ChainInput {
  private static final String STANDARD_INPUT = "-";
  // No part of a path is longer, and hardly a certificate in base64 is as short.
  private static final int LONGEST_FILE_NAME = 255;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Mixin private PasswordOption password;

  @Option(
      names = "--envoy-hop",
      paramLabel = "N",
      description = "The hop to take from Envoy's header. Default: 1, the nearest.")
  private int hop = 1;

  @Parameters(
      arity = "1..*",
      paramLabel = "CHAIN",
      description =
          "Files of certificates (PEM, DER, PKCS#7, PKCS#12, JKS or a proxy's header), - for"
              + " standard input, or a header's value itself.")
  private List<String> arguments;

  void requireSoundUsage() {
    password.requireSoundUsage();
    if (hop < 1) {
      throw new ParameterException(spec.commandLine(), "--envoy-hop must be 1 or more");
    } else if (Collections.frequency(arguments, STANDARD_INPUT) > 1) {
      throw new ParameterException(spec.commandLine(), "Give - once: there is one standard input");
    }
  }

  /** Returns them as one chain, with from each store what its client would send. */
  List<X509Certificate> chain() throws InputException {
    return read(ClientStores::chainIn);
  }

  /** Returns every certificate that they hold. */
  List<X509Certificate> all() throws InputException {
    return read(ClientStores::allIn);
  }

  private List<X509Certificate> read(Choice choice) throws InputException {
    List<X509Certificate> certificates = new ArrayList<>();
    for (String argument : arguments) {
      String name = argument;
      byte[] bytes;
      if (argument.equals(STANDARD_INPUT)) {
        name = "standard input";
        bytes = standardInput();
      } else if ((argument.length() > LONGEST_FILE_NAME || argument.contains("-----BEGIN"))
          && !new File(argument).exists()) {
        name = "the value given as an argument";
        bytes = argument.getBytes(UTF_8);
      } else {
        bytes = InputFiles.read(pathOf(argument));
      }
      try {
        certificates.addAll(decode(bytes, name, choice));
      } catch (InputException e) {
        throw e.within("cannot read " + name);
      }
    }
    return certificates;
  }

  private List<X509Certificate> decode(byte[] bytes, String name, Choice choice)
      throws InputException {
    Optional<List<X509Certificate>> envoy = HeaderValues.ofEnvoy(bytes, hop);
    if (envoy.isPresent()) {
      return envoy.get();
    }
    try {
      Optional<Store> store =
          ClientStores.open(bytes, Path.of(name), () -> password.read(name, Main.terminalOf(spec)));
      return store.isPresent() ? choice.from(store.get()) : CertificateFiles.decode(bytes);
    } catch (InputException asFile) {
      return HeaderValues.ofAnyProxy(bytes).orElseThrow(() -> asFile);
    }
  }

  private byte[] standardInput() throws InputException {
    try {
      return InputFiles.requireWithinLimit(
          Main.terminalOf(spec).in().readNBytes(InputFiles.MOST_BYTES + 1));
    } catch (IOException e) {
      throw new InputException("cannot read standard input", "name a file instead", e);
    } catch (InputException e) {
      throw e.within("cannot read standard input");
    }
  }

  private static Path pathOf(String argument) throws InputException {
    try {
      return Path.of(argument);
    } catch (InvalidPathException e) {
      throw new InputException(
          "cannot open " + argument + ": it is no path on this system", "check the path", e);
    }
  }

  private interface Choice {
    List<X509Certificate> from(Store store) throws InputException;
  }

  /** Keeps PEM, which starts with dashes, from being taken for an option. */
  static final class PemArguments implements IParameterPreprocessor {
    @Override
    public boolean preprocess(
        Stack<String> words, CommandSpec command, ArgSpec option, Map<String, Object> info) {
      words.replaceAll(word -> word.startsWith("-----BEGIN") ? " " + word : word);
      return false;
    }
  }
}
