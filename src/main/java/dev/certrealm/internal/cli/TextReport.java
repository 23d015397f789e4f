package dev.certrealm.internal.cli;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.internal.diagnostics.SafeText;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A result for a person to read. */
final class TextReport {
  private final List<String> lines = new ArrayList<>();

  private TextReport() {}

  static String of(AuthenticationResult result, RoleSources roles) {
    TextReport report = new TextReport();
    if (result instanceof Authenticated user) {
      report.add(user, roles);
    } else {
      report.add((Rejected) result);
    }
    return report.text();
  }

  static String of(Inventory inventory, List<String> ending) {
    TextReport report = new TextReport();
    for (Inventory.Holder realm : inventory.realms()) {
      report.lines.add(realm.toString());
      if (realm.certificates().isEmpty()) {
        report.lines.add("  no trust of its own: it relies on the TLS layer");
      }
      realm.items().forEach(report::add);
    }
    for (Inventory.Holder context : inventory.tlsContexts()) {
      report.lines.add(context.toString());
      context.items().forEach(report::add);
    }
    report.lines.add(
        ending.isEmpty()
            ? "The settings are valid."
            : "The settings load, but these end too soon or cannot be used:");
    ending.forEach(each -> report.lines.add("  " + each));
    return report.text();
  }

  private String text() {
    return lines.stream().map(SafeText::escape).collect(Collectors.joining(System.lineSeparator()));
  }

  private void add(Inventory.Item item) {
    lines.add("  %-12s %s".formatted(item.use(), item.words()));
  }

  private void add(Authenticated user, RoleSources roles) {
    lines.add("authenticated: " + user.principal());
    lines.add("  realm:       " + user.realm());
    lines.add(
        "  roles:       " + (user.roles().isEmpty() ? "(none)" : String.join(", ", user.roles())));
    roles
        .byRole()
        .forEach(
            (role, sources) ->
                lines.add("    " + role + " from " + String.join(", and from ", sources)));
    roles.hint().ifPresent(hint -> lines.add("    note: " + hint));
    lines.add("  valid until: " + user.validUntil());
    addPath("  path:        ", user.chain());
  }

  private void add(Rejected rejected) {
    lines.add("rejected: " + rejected.reason());
    for (Refusal refusal : rejected.refusals()) {
      lines.add("  realm " + refusal.realm() + ": " + refusal.reason());
      lines.add("    " + refusal.message());
      addPath("    closest path: ", refusal.path());
    }
  }

  private void addPath(String heading, List<X509Certificate> path) {
    for (int i = 0; i < path.size(); i++) {
      String subject = path.get(i).getSubjectX500Principal().toString();
      lines.add(
          (i == 0 ? heading : " ".repeat(heading.length()) + "<- ")
              + (subject.isEmpty() ? "(no subject)" : subject));
    }
  }
}
