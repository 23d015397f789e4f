package dev.certrealm.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.stream.Stream;

/** One way into the library, with inputs that it accepts. */
record Entry(Parser parser, List<byte[]> seeds) {
  static Entry of(Parser parser, byte[]... seeds) {
    return new Entry(parser, List.of(seeds));
  }

  static Entry ofText(Parser parser, String... seeds) {
    return new Entry(parser, Stream.of(seeds).map(seed -> seed.getBytes(UTF_8)).toList());
  }

  interface Parser {
    /** Returns false for a documented refusal, and throws for a fault. */
    boolean accepts(byte[] input) throws Exception;
  }
}
