package example;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.tls.TlsConfig;
import io.grpc.CallOptions;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.TlsChannelCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.handler.ssl.ApplicationProtocolConfig;
import io.grpc.netty.shaded.io.netty.handler.ssl.ApplicationProtocolConfig.Protocol;
import io.grpc.netty.shaded.io.netty.handler.ssl.ApplicationProtocolConfig.SelectedListenerFailureBehavior;
import io.grpc.netty.shaded.io.netty.handler.ssl.ApplicationProtocolConfig.SelectorFailureBehavior;
import io.grpc.netty.shaded.io.netty.handler.ssl.ClientAuth;
import io.grpc.netty.shaded.io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.grpc.netty.shaded.io.netty.handler.ssl.JdkSslContext;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContext;
import io.grpc.stub.ClientCalls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLParameters;

/** Calls a gRPC server over mutual TLS, before and after a change of CA. It fails on a surprise. */
public final class Main {
  private static final InetSocketAddress LOOPBACK = new InetSocketAddress("127.0.0.1", 0);
  private static final String SETTINGS =
      """
      ssl.grpc:
        certificate: server.pem
        key: server.key
        certificate_authorities: ca.pem
        client_authentication: optional
      realms.staff.order: 0
      """;

  private Main() {}

  public static void main(String[] args) throws Exception {
    Path folder = Path.of(args[0]);
    TestCa oldCa = TestCa.root("CN=Old CA").issue();
    TestCa newCa = TestCa.root("CN=New CA").issue();
    writeServerFiles(folder, oldCa);
    Path settings = Files.writeString(folder.resolve("certrealm.yml"), SETTINGS);
    try (PkiConfig config = PkiConfig.loader().load(settings)) {
      TlsConfig tls = config.tls("grpc");
      Server server = start(withContext(tls), config);
      Server boringSsl = start(withManagers(tls), config);
      try {
        List<ManagedChannel> alices = new ArrayList<>();
        for (Server each : List.of(server, boringSsl)) {
          alices.add(connect(each, presenting(oldCa.issue("CN=alice"), oldCa)));
          expect("NO_CERTIFICATE", connect(each, trusting(oldCa)));
          expect("UNAVAILABLE", connect(each, presenting(oldCa.issue("CN=bob"), newCa)));
        }
        alices.forEach(alice -> expect("alice", alice));

        writeServerFiles(folder, newCa);
        config.reload();

        alices.forEach(alice -> expect("UNTRUSTED_ISSUER", alice));
        TlsConfig.Builder bob = presenting(newCa.issue("CN=bob"), newCa);
        expect("bob", connect(server, bob));
        expect("UNAVAILABLE", channelTo(server, bob).overrideAuthority("other.example").build());
        // BoringSSL presents the new key, but still asks for a certificate of the old CA.
        expect("NO_CERTIFICATE", connect(boringSsl, bob));
      } finally {
        server.shutdownNow().awaitTermination();
        boringSsl.shutdownNow().awaitTermination();
      }
    }
  }

  private static NettyServerBuilder withContext(TlsConfig tls) {
    var http2 =
        new ApplicationProtocolConfig(
            Protocol.ALPN,
            SelectorFailureBehavior.NO_ADVERTISE,
            SelectedListenerFailureBehavior.ACCEPT,
            "h2");
    SSLParameters own = tls.serverParameters();
    SslContext context =
        new JdkSslContext(
            tls.sslContext(),
            false,
            List.of(own.getCipherSuites()),
            IdentityCipherSuiteFilter.INSTANCE,
            http2,
            ClientAuth.OPTIONAL,
            own.getProtocols(),
            false);
    return NettyServerBuilder.forAddress(LOOPBACK).sslContext(context);
  }

  private static NettyServerBuilder withManagers(TlsConfig tls) {
    ServerCredentials credentials =
        TlsServerCredentials.newBuilder()
            .keyManager(tls.keyManager())
            .trustManager(tls.trustManager())
            .clientAuth(TlsServerCredentials.ClientAuth.OPTIONAL)
            .build();
    return NettyServerBuilder.forAddress(LOOPBACK, credentials);
  }

  private static Server start(NettyServerBuilder server, PkiConfig config) throws IOException {
    return server
        .addService(WhoService.definition())
        .intercept(new PkiInterceptor(config.authenticator()))
        .build()
        .start();
  }

  private static ManagedChannel connect(Server server, TlsConfig.Builder client) {
    return channelTo(server, client).build();
  }

  private static ManagedChannelBuilder<?> channelTo(Server server, TlsConfig.Builder client) {
    TlsConfig tls = client.build();
    ChannelCredentials credentials =
        TlsChannelCredentials.newBuilder()
            .keyManager(tls.keyManager())
            .trustManager(tls.trustManager())
            .build();
    return Grpc.newChannelBuilderForAddress("127.0.0.1", server.getPort(), credentials)
        .proxyDetector(address -> null);
  }

  private static TlsConfig.Builder trusting(TestCa ca) {
    return TlsConfig.builder("client").certificateAuthorities(List.of(ca.certificate()));
  }

  private static TlsConfig.Builder presenting(TestCertificate own, TestCa trusted) {
    return trusting(trusted).key(own.keyPair().getPrivate(), own.chain());
  }

  private static void writeServerFiles(Path folder, TestCa ca) {
    TestCertificate server = ca.server().issue();
    server.writePem(folder.resolve("server.pem"));
    server.writeKeyPem(folder.resolve("server.key"));
    ca.writePem(folder.resolve("ca.pem"));
  }

  /** Expects a user's name, the reason of a refusal, or the status of a failed handshake. */
  private static void expect(String expected, ManagedChannel channel) {
    String actual;
    try {
      actual =
          ClientCalls.blockingUnaryCall(
              channel, WhoService.WHO, CallOptions.DEFAULT.withDeadlineAfter(60, SECONDS), "");
    } catch (StatusRuntimeException e) {
      Status status = e.getStatus();
      actual =
          status.getCode() == Status.Code.UNAUTHENTICATED
              ? status.getDescription()
              : status.getCode().name();
    }
    if (!expected.equals(actual)) {
      throw new AssertionError("expected " + expected + ", but got " + actual);
    }
    System.out.println("gRPC: " + actual);
  }
}
