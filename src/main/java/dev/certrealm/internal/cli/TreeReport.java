package dev.certrealm.internal.cli;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.Json;
import dev.certrealm.internal.principal.OfferedName;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A tree of certificates, for a person or a script. Both get the same facts by the same names. */
final class TreeReport {
  private final IssuerTree tree;
  private final Instant now;

  TreeReport(IssuerTree tree, Instant now) {
    this.tree = tree;
    this.now = now;
  }

  String json() {
    Map<String, Object> report = new LinkedHashMap<>();
    report.put("outcome", "inspected");
    report.put("certificates", tree.tops().stream().map(this::fields).toList());
    return Json.write(report);
  }

  String text() {
    List<String> lines = new ArrayList<>();
    for (ParsedCertificate top : tree.tops()) {
      if (!lines.isEmpty()) {
        lines.add("");
      }
      draw(top, "", "", lines);
    }
    return lines.stream().map(SafeText::escape).collect(Collectors.joining(System.lineSeparator()));
  }

  private Map<String, Object> fields(ParsedCertificate certificate) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("subject", subjectOf(certificate));
    fields.putAll(CertificateFacts.of(certificate, tree.signerOf(certificate), now));
    fields.put("user_names", namesIn(certificate).stream().map(TreeReport::fields).toList());
    fields.put("issued", tree.below(certificate).stream().map(this::fields).toList());
    return fields;
  }

  private static Map<String, Object> fields(OfferedName offered) {
    return new TreeMap<>(Map.of("name", offered.name(), "setting", offered.setting()));
  }

  /** The lines are ASCII, which every console shows. */
  private void draw(
      ParsedCertificate certificate, String branch, String indent, List<String> lines) {
    List<ParsedCertificate> issued = tree.below(certificate);
    String subject = subjectOf(certificate);
    lines.add(branch + (subject.isEmpty() ? "(no subject)" : subject));

    Map<String, Object> facts = CertificateFacts.of(certificate, tree.signerOf(certificate), now);
    if (issued.isEmpty()) {
      List<OfferedName> names = namesIn(certificate);
      facts.put("user_names", names.isEmpty() ? "(none)" : names);
    }
    String margin = indent + (issued.isEmpty() ? "    " : "|   ");
    facts.forEach((name, value) -> addFact(margin, name, value, lines));

    for (int i = 0; i < issued.size(); i++) {
      boolean isLast = i == issued.size() - 1;
      draw(
          issued.get(i),
          indent + (isLast ? "`-- " : "+-- "),
          indent + (isLast ? "    " : "|   "),
          lines);
    }
  }

  private static void addFact(String margin, String name, Object value, List<String> lines) {
    String label = name.replace('_', ' ') + ":";
    for (Object item : value instanceof List<?> items ? items : List.of(value)) {
      lines.add("%s%-20s %s".formatted(margin, label, item));
      label = "";
    }
  }

  /** One that issued others here is a CA, whose names would only be noise. */
  private List<OfferedName> namesIn(ParsedCertificate certificate) {
    return tree.below(certificate).isEmpty() ? OfferedName.in(certificate) : List.of();
  }

  private static String subjectOf(ParsedCertificate certificate) {
    return certificate.certificate().getSubjectX500Principal().toString();
  }
}
