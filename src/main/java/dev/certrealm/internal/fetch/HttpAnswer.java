package dev.certrealm.internal.fetch;

import dev.certrealm.internal.status.BadDataException;
import dev.certrealm.internal.status.LimitedInput;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads an HTTP/1.1 response (RFC 9112): its head at once, and its body as a stream. */
final class HttpAnswer {
  private static final int MOST_LINE_BYTES = 16 * 1024;
  private static final int MOST_HEAD_LINES = 200;
  private static final int FIRST_FINAL_STATUS = 200;
  private static final Pattern STATUS = Pattern.compile("HTTP/1\\.\\d +(\\d{3})\\b");
  private static final Pattern LENGTH = Pattern.compile("(\\d{1,18})$");
  private static final Pattern CHUNK_SIZE = Pattern.compile("(\\p{XDigit}{1,15})[ \\t]*(?:;|$)");

  private final InputStream in;
  private final Map<String, String> headers = new HashMap<>();
  private int status;

  HttpAnswer(InputStream connection) throws IOException {
    this.in = new BufferedInputStream(connection);
    while (status < FIRST_FINAL_STATUS) {
      status = (int) number(STATUS, line(), 10);
      readHeaders();
    }
  }

  int status() {
    return status;
  }

  /** The name is in lower case. */
  @Nullable String header(String name) {
    return headers.get(name);
  }

  InputStream body(int mostBytes) throws IOException {
    String length = header("content-length");
    if ("chunked".equalsIgnoreCase(header("transfer-encoding"))) {
      return new LimitedInput(new Body(0, true), -1, mostBytes);
    } else if (length == null) {
      return new LimitedInput(in, -1, mostBytes);
    }
    long declared = number(LENGTH, length, 10);
    return new LimitedInput(new Body(declared, false), declared, mostBytes);
  }

  private void readHeaders() throws IOException {
    headers.clear();
    int count = 0;
    for (String line = line(); !line.isEmpty(); line = line()) {
      if (++count > MOST_HEAD_LINES) {
        throw new BadDataException("its answer is over the limit of 200 headers");
      }
      int colon = line.indexOf(':');
      if (colon > 0) {
        headers.put(
            line.substring(0, colon).toLowerCase(Locale.ROOT), line.substring(colon + 1).strip());
      }
    }
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        throw cutShort();
      } else if (line.length() == MOST_LINE_BYTES) {
        throw new BadDataException("a line of its answer is over the limit of 16 KiB");
      }
      line.append((char) next);
    }
    return line.toString().stripTrailing();
  }

  private static long number(Pattern form, String text, int radix) throws BadDataException {
    Matcher matcher = form.matcher(text);
    if (!matcher.lookingAt()) {
      throw notHttp();
    }
    return Long.parseLong(matcher.group(1), radix);
  }

  private static BadDataException notHttp() {
    return new BadDataException("its answer is not HTTP");
  }

  // Not an EOFException, which a reader of the body would take for damaged data.
  private static IOException cutShort() {
    return new IOException("the connection closed before the answer was complete");
  }

  /** A body of a declared length, or in chunks that each declare theirs. */
  private final class Body extends InputStream {
    private long left;
    private boolean hasMoreChunks;
    private boolean isAfterChunk;

    Body(long length, boolean isChunked) {
      this.left = length;
      this.hasMoreChunks = isChunked;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] to, int start, int length) throws IOException {
      if (length == 0) {
        return 0;
      }
      if (left == 0 && hasMoreChunks) {
        if (isAfterChunk && !line().isEmpty()) {
          throw notHttp();
        }
        left = number(CHUNK_SIZE, line(), 16);
        hasMoreChunks = left > 0;
        isAfterChunk = true;
      }
      if (left == 0) {
        return -1;
      }
      int read = in.read(to, start, (int) Math.min(length, left));
      if (read < 0) {
        throw cutShort();
      }
      left -= read;
      return read;
    }
  }
}
