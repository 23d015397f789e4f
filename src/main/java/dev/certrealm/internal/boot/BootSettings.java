package dev.certrealm.internal.boot;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.internal.config.DeclaredKey;
import dev.certrealm.internal.config.Host;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * The properties below {@code certrealm}. As in Boot's own binding, the source with the highest
 * precedence gives a key's value, and gives a list whole.
 */
final class BootSettings {
  private static final ConfigurationPropertyName ROOT =
      ConfigurationPropertyName.of(BootKeys.PREFIX);
  private static final String TOKENS = "token.enabled";
  // Boot reads [] and a forgotten value alike, so only lists that allow less when empty may be so.
  private static final Set<String> MAY_BE_EMPTY =
      Set.of(
          "anonymous.roles",
          "delegation.allowed_roles",
          "operator.allowed_roles",
          "accepted_critical_extensions",
          "revocation.redirect_hosts");
  // What Kubernetes sets for a service that is named, say, certrealm-proxy.
  private static final Pattern SERVICE_LINK =
      Pattern.compile(".*\\.(service\\.host|service\\.port.*|port|port\\[\\d+].*)");

  private final Environment environment;
  // By our name, in the order in which the lowest source gives them, which is the realms' order.
  private final Map<String, List<BootProperty>> settings = new LinkedHashMap<>();

  BootSettings(Environment environment) {
    this.environment = environment;
    List<BootProperty> earlier = new ArrayList<>();
    for (List<BootProperty> source : sourcesLowestFirst(environment)) {
      Map<String, List<BootProperty>> own = new LinkedHashMap<>();
      for (BootProperty property : source) {
        BootProperty named = property.inSectionOf(earlier);
        own.computeIfAbsent(named.ourName(), name -> new ArrayList<>()).add(named);
      }
      settings.putAll(own);
      own.values().forEach(earlier::addAll);
    }
  }

  static boolean namesRealms(Environment environment) {
    return sourcesLowestFirst(environment).stream()
        .flatMap(List::stream)
        .anyMatch(property -> property.ourName().matches("(?is)realms(\\..*)?"));
  }

  /** Tells whether tokens are on, in settings that have loaded. */
  boolean hasTokens() {
    return settings.containsKey(TOKENS)
        && valueOf(TOKENS, settings.get(TOKENS), new Problems()) instanceof String text
        && Boolean.parseBoolean(text.strip());
  }

  PkiConfig load(PkiConfig.Loader loader, Host host) {
    Problems problems = new Problems();
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    // An application's Bearer values are more likely to be JWTs than ours.
    values.put(TOKENS, "false");
    settings.forEach((name, properties) -> values.put(name, valueOf(name, properties, problems)));
    reportSectionsThatBootConfuses(problems);
    reportNamesThatBootShortens(problems);
    try {
      problems.throwIfAny("the settings");
      return Host.LOAD.get().load(loader, values, host);
    } catch (ConfigurationException e) {
      throw new BadSettingsException(inBootsWords(e));
    }
  }

  /** To Boot, my-realm and myrealm are one name, so it would give both realms the first's CAs. */
  private void reportSectionsThatBootConfuses(Problems problems) {
    Map<String, String> names = new HashMap<>();
    settings.forEach(
        (name, properties) -> {
          BootProperty property = properties.get(0);
          String first = names.computeIfAbsent(property.sectionId(), id -> property.section());
          if (!first.equals(property.section())) {
            problems.add(
                name,
                "Boot cannot tell this name from " + SafeText.quote(first),
                "spell it one way, or choose names that differ by more than case and dashes");
          }
        });
  }

  /** Boot drops other characters from a name, and a rule on the realm's name would then miss. */
  private void reportNamesThatBootShortens(Problems problems) {
    if (environment instanceof ConfigurableEnvironment configurable) {
      configurable.getPropertySources().stream()
          .flatMap(
              source ->
                  source instanceof EnumerablePropertySource<?> names
                      ? Stream.of(names.getPropertyNames())
                      : Stream.empty())
          .filter(name -> name.matches("certrealm\\.(realms|ssl)\\.[^.\\[]*[^\\w.\\[-].*"))
          .findFirst()
          .ifPresent(
              name ->
                  problems.add(
                      name.substring(BootKeys.PREFIX.length() + 1),
                      "Boot drops all but ASCII letters, digits, - and _ from this name",
                      "use only those, or write the name in brackets"));
    }
  }

  private @Nullable Object valueOf(String name, List<BootProperty> properties, Problems problems) {
    BootProperty first = properties.get(0);
    DeclaredKey key = first.declared().orElse(null);
    if (key == null) {
      // The loader reports it. A key with no value may be the end of a password, which it hides.
      // No setting takes a map, so this stand-in is refused even where the loader knows the name.
      return first.text().isEmpty() ? null : Map.of();
    }
    Map<Integer, String> items = new TreeMap<>();
    try {
      for (BootProperty property : properties) {
        items.put(property.index(), BootValues.forLoader(property.text(), key, environment));
      }
    } catch (InputException e) {
      e.report(problems, name);
      return null;
    }
    if (items.size() < properties.size()
        || (items.size() > 1 && items.containsKey(BootProperty.WHOLE))) {
      problems.add(name, "it is set twice, in different spellings", "keep one of the two");
    } else if (first.index() != BootProperty.WHOLE
        && !items.keySet().stream().allMatch(index -> index < items.size())) {
      problems.add(
          name,
          "its items do not count up from 0, and one source gives a list whole",
          "set every item in that source");
    }
    if (first.index() != BootProperty.WHOLE) {
      return List.copyOf(items.values());
    }
    // The text is as typed, so a placeholder that gives nothing is still an error.
    // Outside YAML, Boot leaves [] as text, which must not become the name of a role.
    return (first.text().isEmpty() || first.text().equals("[]"))
            && MAY_BE_EMPTY.contains(key.name())
        ? List.of()
        : items.get(BootProperty.WHOLE);
  }

  private ConfigurationException inBootsWords(ConfigurationException failure) {
    Problems problems = new Problems();
    for (Problem problem : failure.problems()) {
      List<BootProperty> properties = settings.get(problem.setting());
      String name = BootKeys.nameOf(problem.setting());
      String where = "";
      if (properties != null) {
        BootProperty first = properties.get(0);
        name = first.bootName();
        where = first.origin().isEmpty() ? "" : " (" + first.origin() + ")";
      }
      problems.add(
          name,
          BootKeys.respell(problem.message()) + where,
          problem.advice().map(BootKeys::respell).orElse(null),
          problem.cause().orElse(null),
          0);
    }
    return problems.toException("the application's properties");
  }

  private static List<List<BootProperty>> sourcesLowestFirst(Environment environment) {
    List<List<BootProperty>> sources = new ArrayList<>();
    for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
      if (source instanceof IterableConfigurationPropertySource names) {
        boolean isShared = isSharedWithOthers(source);
        boolean isVariables =
            source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource;
        sources.add(
            0,
            names.stream()
                .filter(ROOT::isAncestorOf)
                .filter(name -> !isVariables || !SERVICE_LINK.matcher(name.toString()).matches())
                .filter(name -> !isShared || BootKeys.isFirstWord(name.getElement(1, Form.UNIFORM)))
                .flatMap(name -> Stream.ofNullable(source.getConfigurationProperty(name)))
                .map(property -> BootProperty.of(property, isVariables))
                .toList());
      }
    }
    return sources;
  }

  /**
   * CERTREALM_HOME, a Kubernetes service's variables and a build's -Dcertrealm.version are not
   * ours.
   */
  private static boolean isSharedWithOthers(ConfigurationPropertySource source) {
    return source.getUnderlyingSource() instanceof PropertySource<?> underlying
        && (underlying instanceof SystemEnvironmentPropertySource
            || underlying
                .getName()
                .equals(StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME));
  }
}
