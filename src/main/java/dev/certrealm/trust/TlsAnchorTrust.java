package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.trust.Verdict.Refused;
import dev.certrealm.trust.Verdict.Stage;
import java.time.Instant;
import java.util.List;
import java.util.Objects;

/**
 * The trust of a realm that relies on TLS contexts that we know. A connection can be open or
 * resumed long after its handshake, so the chain is judged again by what they trust now.
 */
final class TlsAnchorTrust implements Trust {
  private final List<Layer> layers;

  TlsAnchorTrust(List<TlsLayer> layers) {
    this.layers = layers.stream().map(Layer::new).toList();
  }

  @Override
  public Verdict judge(PresentedChain chain, Instant now) {
    if (!chain.isFromHandshake()) {
      return TlsLayerTrust.refuseBare(chain);
    }
    Refused closest = null;
    for (Layer layer : layers) {
      Verdict verdict = layer.judge(chain, now);
      if (!(verdict instanceof Refused refused)) {
        return verdict;
      }
      closest = closest == null ? refused : closest.orCloser(refused);
    }
    return Objects.requireNonNull(closest);
  }

  @Override
  public List<ListedCertificate> certificates() {
    return List.of();
  }

  @Override
  public long version() {
    long version = 0;
    for (Layer layer : layers) {
      version += layer.context.version();
    }
    return version;
  }

  private static final class Layer {
    private final TlsLayer context;
    private volatile Indexed indexed;

    Layer(TlsLayer context) {
      this.context = context;
      this.indexed = Indexed.of(context.anchors());
    }

    @SuppressWarnings("ReferenceEquality") // A new list is the sign of a change.
    Verdict judge(PresentedChain chain, Instant now) {
      List<ListedCertificate> anchors = context.anchors();
      Indexed current = indexed;
      if (current.anchors() != anchors) {
        current = Indexed.of(anchors);
        indexed = current;
      }
      Verdict verdict = current.trust().judge(chain, now);
      if (verdict instanceof Verdict.Trusted trusted) {
        try {
          context.requireAllowed(chain.client());
        } catch (FaultException e) {
          return new Refused(Stage.VALIDATION, e.fault(), trusted.path());
        }
      }
      return verdict;
    }
  }

  private record Indexed(List<ListedCertificate> anchors, AnchoredTrust trust) {
    static Indexed of(List<ListedCertificate> anchors) {
      return new Indexed(anchors, new AnchoredTrust(anchors, PathRules.DEFAULT));
    }
  }
}
