package dev.certrealm.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.bouncycastle.asn1.ocsp.OCSPObjectIdentifiers;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.bouncycastle.cert.ocsp.BasicOCSPResp;
import org.bouncycastle.cert.ocsp.BasicOCSPRespBuilder;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.CertificateStatus;
import org.bouncycastle.cert.ocsp.OCSPException;
import org.bouncycastle.cert.ocsp.OCSPReq;
import org.bouncycastle.cert.ocsp.OCSPResp;
import org.bouncycastle.cert.ocsp.OCSPRespBuilder;
import org.bouncycastle.cert.ocsp.Req;
import org.bouncycastle.cert.ocsp.RespID;
import org.bouncycastle.cert.ocsp.RevokedStatus;
import org.bouncycastle.cert.ocsp.UnknownStatus;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaDigestCalculatorProviderBuilder;
import org.jspecify.annotations.Nullable;

/**
 * A {@link TestCa}'s OCSP responder and CRL server, on a free port of 127.0.0.1. Both tell what the
 * CA has revoked at the time of the request. Thread-safe.
 *
 * <pre>{@code
 * try (TestResponder responder = ca.startResponder()) {
 *   TestCertificate alice = ca.client("CN=alice").ocspResponder(responder.ocspUrl()).issue();
 * }
 * }</pre>
 */
public final class TestResponder implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  private final TestCa ca;
  private final HttpServer server;
  private final AtomicInteger requests = new AtomicInteger();
  private volatile Duration lifetime = Duration.ofHours(1);
  private volatile @Nullable TestCertificate delegate;

  TestResponder(TestCa ca) {
    this.ca = ca;
    try {
      this.server =
          HttpServer.create(
              new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot listen on " + HOST, e);
    }
    server.createContext("/ocsp", exchange -> reply(exchange, "ocsp-response", this::answer));
    server.createContext(
        "/crl",
        exchange -> reply(exchange, "pkix-crl", request -> ca.crl().validFor(lifetime).encode()));
    server.start();
  }

  /** Returns where to post OCSP requests. Another CA's certificates are "unknown" there. */
  public String ocspUrl() {
    return url("/ocsp");
  }

  /** Returns where to get the CRL. */
  public String crlUrl() {
    return url("/crl");
  }

  /** Sets how long its answers and CRLs are fresh. The default is an hour. */
  public TestResponder validFor(Duration freshness) {
    this.lifetime = Objects.requireNonNull(freshness, "freshness");
    return this;
  }

  /** Signs OCSP answers with this certificate, which is not checked, in place of the CA's. */
  public TestResponder signedBy(TestCertificate responder) {
    this.delegate = Objects.requireNonNull(responder, "responder");
    return this;
  }

  /** Returns how many requests of either kind it has had. */
  public int requests() {
    return requests.get();
  }

  /** Stops it, so that connections are refused. */
  @Override
  public void close() {
    server.stop(0);
  }

  private String url(String path) {
    return "http://" + HOST + ":" + server.getAddress().getPort() + path;
  }

  private void reply(HttpExchange exchange, String type, UnaryOperator<byte[]> respond)
      throws IOException {
    try (exchange) {
      requests.incrementAndGet();
      byte[] body = respond.apply(exchange.getRequestBody().readAllBytes());
      exchange.getResponseHeaders().set("Content-Type", "application/" + type);
      exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private byte[] answer(byte[] der) {
    try {
      OCSPReq request;
      try {
        request = new OCSPReq(der);
      } catch (IOException | RuntimeException e) {
        return new OCSPRespBuilder().build(OCSPResp.MALFORMED_REQUEST, null).getEncoded();
      }
      return new OCSPRespBuilder().build(OCSPResp.SUCCESSFUL, sign(request)).getEncoded();
    } catch (GeneralSecurityException | IOException | OCSPException | OperatorCreationException e) {
      throw new IllegalStateException("cannot sign an OCSP answer of " + ca, e);
    }
  }

  private BasicOCSPResp sign(OCSPReq request)
      throws GeneralSecurityException, OCSPException, OperatorCreationException {
    TestCertificate signer = delegate;
    X509Certificate certificate = signer == null ? ca.certificate() : signer.certificate();
    X509CertificateHolder holder = new JcaX509CertificateHolder(certificate);
    BasicOCSPRespBuilder response = new BasicOCSPRespBuilder(new RespID(holder.getSubject()));
    Instant now = ca.clock().instant();
    for (Req each : request.getRequestList()) {
      CertificateID id = each.getCertID();
      response.addResponse(id, statusOf(id), Date.from(now), Date.from(now.plus(lifetime)));
    }
    Extension nonce = request.getExtension(OCSPObjectIdentifiers.id_pkix_ocsp_nonce);
    if (nonce != null) {
      response.setResponseExtensions(new Extensions(nonce));
    }
    KeyPair keys = signer == null ? ca.keyPair() : signer.keyPair();
    return response.build(
        Signers.of(keys, null),
        signer == null ? null : new X509CertificateHolder[] {holder},
        Date.from(now));
  }

  /** Bouncy Castle writes "good" as null. */
  private @Nullable CertificateStatus statusOf(CertificateID id)
      throws GeneralSecurityException, OCSPException, OperatorCreationException {
    X509CertificateHolder issuer = new JcaX509CertificateHolder(ca.certificate());
    if (!id.matchesIssuer(issuer, new JcaDigestCalculatorProviderBuilder().build())) {
      return new UnknownStatus();
    }
    return ca.revocations()
        .find(id.getSerialNumber())
        .map(entry -> new RevokedStatus(Date.from(entry.time()), entry.reasonCode()))
        .orElse(null);
  }
}
