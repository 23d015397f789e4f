package dev.certrealm.http;

import java.util.LinkedHashMap;
import java.util.Map;

/** The answer to {@code GET /}, with each field that Elastic's clients insist on. */
final class ServerJson {
  private static final String NAME = "certrealm";
  private static final String UNKNOWN = "unknown";

  /** The release of Elasticsearch whose routes these follow. Clients compare it with their own. */
  private static final String COMPATIBLE_VERSION = "8.19.0";

  private ServerJson() {}

  static Map<String, Object> create() {
    Map<String, Object> version = new LinkedHashMap<>();
    version.put("number", COMPATIBLE_VERSION);
    version.put("build_flavor", "default");
    version.put("build_type", NAME);
    version.put("build_hash", UNKNOWN);
    version.put("build_date", UNKNOWN);
    version.put("build_snapshot", false);
    version.put("lucene_version", UNKNOWN);
    version.put("minimum_wire_compatibility_version", COMPATIBLE_VERSION);
    version.put("minimum_index_compatibility_version", COMPATIBLE_VERSION);
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", NAME);
    json.put("cluster_name", NAME);
    json.put("cluster_uuid", "_na_");
    json.put("version", version);
    json.put("tagline", "certrealm, compatible with Elasticsearch's PKI routes");
    return json;
  }
}
