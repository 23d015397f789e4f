package dev.certrealm.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.security.cert.X509Certificate;

/** Says who the user is, directly or after the kind of dispatch that the path names. */
final class WhoServlet extends HttpServlet {
  private static final long serialVersionUID = 1L;

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    switch (request.getPathInfo()) {
      case "/fail" -> throw new ServletException("the test asks for a failure");
      case "/forward" -> request.getRequestDispatcher("/who").forward(request, response);
      case "/async" -> request.startAsync().dispatch("/who");
      case "/async-context" -> {
        AsyncContext context = request.startAsync();
        response.getWriter().print(describe((HttpServletRequest) context.getRequest()));
        context.complete();
      }
      case "/address" -> response.getWriter().print(request.getRemoteAddr());
      case "/result" -> response.getWriter().print(request.getAttribute(PkiFilter.RESULT));
      case "/chain" -> {
        var chain =
            (X509Certificate[]) request.getAttribute("jakarta.servlet.request.X509Certificate");
        response
            .getWriter()
            .print(
                chain == null
                    ? "none"
                    : chain.length + " from " + chain[0].getSubjectX500Principal());
      }
      case "/session" -> response.getWriter().print(request.getSession().isNew());
      case "/reset" -> response.reset();
      case "/vary" -> response.setHeader("vary", "Accept");
      default -> response.getWriter().print(describe(request));
    }
  }

  private static String describe(HttpServletRequest request) {
    Principal user = request.getUserPrincipal();
    return (user == null ? "nobody" : user.getName())
        + (request.isUserInRole("admin") ? " as admin" : "");
  }
}
