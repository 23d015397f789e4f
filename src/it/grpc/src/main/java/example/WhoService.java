package example;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ServerCalls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Says who the caller is. Its messages are plain text, so that the build needs no protoc. */
final class WhoService {
  static final MethodDescriptor<String, String> WHO =
      MethodDescriptor.newBuilder(new Text(), new Text())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("example/Who")
          .build();

  private WhoService() {}

  static ServerServiceDefinition definition() {
    return ServerServiceDefinition.builder("example")
        .addMethod(
            WHO,
            ServerCalls.asyncUnaryCall(
                (question, answer) -> {
                  answer.onNext(PkiInterceptor.USER.get().principal());
                  answer.onCompleted();
                }))
        .build();
  }

  private static final class Text implements MethodDescriptor.Marshaller<String> {
    @Override
    public InputStream stream(String text) {
      return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    @Override
    public String parse(InputStream bytes) {
      try {
        return new String(bytes.readAllBytes(), UTF_8);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
