package example;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import javax.net.ssl.SSLSession;

/** Logs each call in by its connection's certificate. */
record PkiInterceptor(PkiAuthenticator authenticator) implements ServerInterceptor {
  static final Context.Key<Authenticated> USER = Context.key("user");

  @Override
  public <Q, A> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
    SSLSession session = call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
    AuthenticationResult result = authenticator.authenticate(session);
    if (result instanceof Rejected no) {
      call.close(Status.UNAUTHENTICATED.withDescription(no.reason().name()), new Metadata());
      return new ServerCall.Listener<>() {};
    }
    Context context = Context.current().withValue(USER, (Authenticated) result);
    return Contexts.interceptCall(context, call, headers, next);
  }
}
