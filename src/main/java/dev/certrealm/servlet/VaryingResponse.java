package dev.certrealm.servlet;

import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the forwarded header in {@code Vary}, whatever the application sets, so that a cache does
 * not give one client's page to another (RFC 9440, section 2.4).
 */
final class VaryingResponse extends HttpServletResponseWrapper {
  private static final String VARY = "Vary";

  private final String forwardedHeader;

  VaryingResponse(HttpServletResponse response, String forwardedHeader) {
    super(response);
    this.forwardedHeader = forwardedHeader;
    vary();
  }

  @Override
  public void setHeader(@Nullable String name, @Nullable String value) {
    super.setHeader(name, value);
    if (VARY.equalsIgnoreCase(name)) {
      vary();
    }
  }

  @Override
  public void reset() {
    super.reset();
    vary();
  }

  private void vary() {
    if (!getHeaders(VARY).contains(forwardedHeader)) {
      addHeader(VARY, forwardedHeader);
    }
  }
}
