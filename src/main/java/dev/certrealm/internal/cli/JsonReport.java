package dev.certrealm.internal.cli;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.internal.input.Json;
import java.security.cert.X509Certificate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A result for a script to read: one JSON object on one line. */
final class JsonReport {
  private JsonReport() {}

  static String of(AuthenticationResult result, RoleSources roles) {
    Map<String, Object> report = new LinkedHashMap<>();
    if (result instanceof Authenticated user) {
      report.put("outcome", "authenticated");
      report.put("principal", user.principal());
      report.put("realm", user.realm());
      report.put("roles", user.roles());
      report.put("role_sources", roles.byRole());
      roles.hint().ifPresent(hint -> report.put("hint", hint));
      report.put("metadata", user.metadata());
      report.put("valid_until", user.validUntil().toString());
      report.put("path", subjects(user.chain()));
    } else if (result instanceof Rejected rejected) {
      report.put("outcome", "rejected");
      report.put("reason", rejected.reason().name());
      report.put("message", rejected.message());
      report.put("refusals", rejected.refusals().stream().map(JsonReport::fields).toList());
    }
    return Json.write(report);
  }

  static String of(Inventory inventory, List<String> ending) {
    Map<String, Object> report = new LinkedHashMap<>();
    report.put("outcome", ending.isEmpty() ? "valid" : "expiring");
    report.put("realms", inventory.realms().stream().map(JsonReport::fields).toList());
    report.put("ssl", inventory.tlsContexts().stream().map(JsonReport::fields).toList());
    report.put("expiring", ending);
    return Json.write(report);
  }

  static String ofError(String message) {
    Map<String, Object> report = new LinkedHashMap<>();
    report.put("outcome", "error");
    report.put("message", message);
    return Json.write(report);
  }

  private static Map<String, Object> fields(Refusal refusal) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("realm", refusal.realm());
    fields.put("reason", refusal.reason().name());
    fields.put("message", refusal.message());
    fields.put("path", subjects(refusal.path()));
    return fields;
  }

  private static Map<String, Object> fields(Inventory.Holder holder) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", holder.name());
    fields.put(
        "certificates",
        holder.certificates().stream().map(each -> fields(each, "subject", "not_after")).toList());
    fields.put(
        "crls", holder.crls().stream().map(each -> fields(each, "issuer", "next_update")).toList());
    return fields;
  }

  private static Map<String, Object> fields(
      Inventory.Item item, String nameField, String endField) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("use", item.use());
    fields.put(nameField, item.name().toString());
    fields.put("file", item.file());
    if (item.end() != null) {
      fields.put(endField, item.end().toString());
    }
    return fields;
  }

  private static List<String> subjects(List<X509Certificate> path) {
    return path.stream().map(each -> each.getSubjectX500Principal().toString()).toList();
  }
}
