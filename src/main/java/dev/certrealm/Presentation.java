package dev.certrealm;

import dev.certrealm.diagnostics.Internal;
import dev.certrealm.trust.SentChain;
import dev.certrealm.trust.TlsLayer;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that an answer depends on, but for the settings and the time. It is the cache's key.
 *
 * @param fromHandshake whether this process's TLS layer has judged the chain
 * @param acceptedBy that layer, where it is one of ours
 */
@Internal
public record Presentation(
    SentChain chain,
    boolean fromHandshake,
    @Nullable TlsLayer acceptedBy,
    @Nullable Voucher voucher)
    implements Comparable<Presentation> {
  private static final Comparator<Presentation> ORDER =
      Comparator.comparing(Presentation::chain)
          .thenComparing(Presentation::fromHandshake)
          .thenComparing(each -> String.valueOf(each.voucher));

  /** Returns a chain that someone else has seen the handshake of. */
  public static Presentation vouched(SentChain chain, Voucher voucher) {
    return new Presentation(chain, false, null, voucher);
  }

  Presentation with(SentChain equalChain) {
    return new Presentation(equalChain, fromHandshake, acceptedBy, voucher);
  }

  // Written out, since a record's own take tens of milliseconds to link at the first call.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Presentation that
        && fromHandshake == that.fromHandshake
        && Objects.equals(acceptedBy, that.acceptedBy)
        && Objects.equals(voucher, that.voucher)
        && chain.equals(that.chain);
  }

  @Override
  public int hashCode() {
    return chain.hashCode() + 31 * Objects.hashCode(voucher);
  }

  @Override
  public int compareTo(Presentation other) {
    return ORDER.compare(this, other);
  }
}
