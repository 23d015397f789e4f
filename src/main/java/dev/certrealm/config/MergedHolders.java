package dev.certrealm.config;

import dev.certrealm.internal.input.Node;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the top-level keys that only hold settings for a merge key, as in {@code staff: &staff}.
 * What they hold would otherwise look like {@link StrayKeys stray keys}.
 */
final class MergedHolders {
  private static final Pattern HELD = Pattern.compile("([\\w-]+)\\.(.+)");
  private static final Pattern IN_SECTION = Pattern.compile("((?:realms|ssl)\\.[^.]+)\\.(.+)");

  private final Spellings spellings;
  private final List<Placed> placed = new ArrayList<>();
  private final Set<String> sections = new HashSet<>();

  private record Placed(String section, String key, Setting setting) {}

  private MergedHolders(Settings settings) {
    // A hidden setting counts too, since it is either overridden or reported as lost.
    List<Setting> all = settings.all();
    spellings = new Spellings(all);
    for (Setting setting : all) {
      Matcher name = IN_SECTION.matcher(spellings.ourName(setting.spelling()).orElse(""));
      if (name.matches()) {
        placed.add(new Placed(name.group(1), name.group(2), setting));
        sections.add(name.group(1));
      }
    }
  }

  /** Leaves out each held setting that a merge key has brought into a realm or a TLS context. */
  static Settings removeFrom(Settings settings) {
    MergedHolders holders = new MergedHolders(settings);
    return new Settings(
        settings.inForce().stream().filter(setting -> !holders.isMerged(setting)).toList(),
        settings.hidden(),
        settings.items());
  }

  private boolean isMerged(Setting setting) {
    Matcher held = HELD.matcher(setting.spelling());
    if (!held.matches() || spellings.ourName(setting.spelling()).isPresent()) {
      return false;
    }
    // A holder with a realm's name may be a part of that realm with the wrong indentation.
    String namesake = "realms." + held.group(1);
    String key = held.group(2);
    // A merged setting keeps the line that it was written on.
    return placed.stream()
        .filter(copy -> copy.setting().line() == setting.line() && copy.key().equals(key))
        .filter(copy -> copy.section().equals(namesake) || !sections.contains(namesake))
        .anyMatch(copy -> isAlias(copy.setting().value(), setting.value()));
  }

  /** An alias gives the anchor's own nodes, though a list with index keys is built anew. */
  @SuppressWarnings("ReferenceEquality")
  private static boolean isAlias(Node copy, Node held) {
    return copy == held
        || (copy instanceof Node.Sequence copies
            && held instanceof Node.Sequence list
            && !list.items().isEmpty()
            && copies.equals(list)
            && copies.items().get(0) == list.items().get(0));
  }
}
