package dev.certrealm.config;

import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.roles.UserLookup;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Hands a realm's role settings to its builder. */
final class RoleSettings {
  private RoleSettings() {}

  static void apply(Section settings, Application application, PkiRealm.Builder realm) {
    if (!settings.has(RealmKeys.ROLE_MAPPING)) {
      realm.defaultRoleMappingFile(settings.byDefault(RealmKeys.ROLE_MAPPING));
    }
    settings.get(RealmKeys.ROLE_MAPPING).ifPresent(realm::roleMappingFile);
    settings.get(RealmKeys.ROLE_RULES).ifPresent(realm::roleRulesFile);
    settings.get(RealmKeys.UNMAPPED_GROUPS);
    application.mappers().forEach(realm::roleMapper);
    for (String name : settings.get(RealmKeys.LOOKUPS).orElse(List.of())) {
      UserLookup lookup = application.lookups().get(name);
      if (lookup != null) {
        realm.userLookup(name, lookup);
      } else {
        Set<String> known = new TreeSet<>(application.lookups().keySet());
        settings.report(
            RealmKeys.LOOKUPS,
            "the application has no look-up named "
                + SafeText.quote(name)
                + (known.isEmpty() ? "" : ", only " + known),
            "give it one with PkiConfig.loader().userLookup(name, lookup)");
      }
    }
  }
}
