package dev.certrealm.servlet;

import dev.certrealm.Authenticated;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.security.Principal;
import org.jspecify.annotations.Nullable;

/** A request whose user is the certificate's, whoever its session belongs to. */
final class LoggedInRequest extends HttpServletRequestWrapper {
  private final HttpServletResponse response;
  private final Authenticated user;

  LoggedInRequest(HttpServletRequest request, HttpServletResponse response, Authenticated user) {
    super(request);
    this.response = response;
    this.user = user;
  }

  @Override
  public Principal getUserPrincipal() {
    return new User(user.principal(), user.realm());
  }

  @Override
  public String getRemoteUser() {
    return user.principal();
  }

  @Override
  public String getAuthType() {
    return CLIENT_CERT_AUTH;
  }

  /** The servlet API reserves * for nobody, and ** for any user. */
  @Override
  public boolean isUserInRole(@Nullable String role) {
    return role != null && !role.equals("*") && (role.equals("**") || user.roles().contains(role));
  }

  @Override
  public boolean authenticate(HttpServletResponse unused) {
    return true;
  }

  /** The container's own method would hand on its bare request, which lacks this user. */
  @Override
  public AsyncContext startAsync() {
    return startAsync(this, response);
  }

  /** A name is unique only within its realm. */
  private record User(String name, String realm) implements Principal {
    @Override
    public String getName() {
      return name;
    }
  }
}
