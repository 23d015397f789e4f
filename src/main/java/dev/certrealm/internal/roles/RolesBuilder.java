package dev.certrealm.internal.roles;

import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.InputFiles;
import dev.certrealm.internal.input.Node;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.roles.RoleMapper;
import dev.certrealm.roles.UserLookup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers a realm's role settings, and loads its files. */
public final class RolesBuilder {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.roles.RolesBuilder");
  private static final String DN_FILE = "files.role_mapping";
  private static final String RULE_FILE = "files.role_rules";

  private final List<JavaRule> javaRules = new ArrayList<>();
  private final List<Map.Entry<String, UserLookup>> lookups = new ArrayList<>();
  private final List<RoleMapper> mappers = new ArrayList<>();
  private List<String> anonymous = List.of();
  private @Nullable Path dnFile;
  private boolean mayLackDnFile;
  private @Nullable Path ruleFile;

  public void dnFile(Path file, boolean mayBeAbsent) {
    dnFile = file;
    mayLackDnFile = mayBeAbsent;
  }

  public void ruleFile(Path file) {
    ruleFile = file;
  }

  public void rule(String name, Node rule, List<String> roles) {
    javaRules.add(new JavaRule(name, rule, roles));
  }

  public void lookup(String name, UserLookup lookup) {
    lookups.add(Map.entry(name, lookup));
  }

  public void mapper(RoleMapper mapper) {
    mappers.add(mapper);
  }

  public void anonymous(List<String> roles) {
    anonymous = roles;
  }

  /** Returns nothing after adding a problem. */
  public Optional<Roles> build(Problems problems) {
    Sources sources = new Sources(dnFile, mayLackDnFile, ruleFile, compileJavaRules(problems));
    if (!lookups.isEmpty()) {
      if (sources.load(problems, null).filter(table -> !table.files().isEmpty()).isPresent()
          || !javaRules.isEmpty()) {
        LOG.warn(
            "{} has authorization_realms, which give all roles: its role files and rules are not"
                + " used",
            SafeText.escape(problems.nameOf("")));
      }
      sources = new Sources(null, false, null, List.of());
    }
    for (String role : anonymous) {
      try {
        RoleNames.require(role);
      } catch (InputException e) {
        e.within("anonymous.roles").report(problems, "");
      }
    }
    ApplicationRoles application = new ApplicationRoles(List.copyOf(lookups), List.copyOf(mappers));
    Set<String> anonymousRoles = Set.copyOf(anonymous);
    return Reloadable.load("the roles", sources.files(), sources::load, problems)
        .map(table -> new Roles(table, application, anonymousRoles));
  }

  private List<RuleMapping> compileJavaRules(Problems problems) {
    List<RuleMapping> compiled = new ArrayList<>();
    for (JavaRule each : javaRules) {
      String source = "the rule " + SafeText.quote(each.name());
      try {
        if (each.roles().isEmpty()) {
          throw new InputException("it gives no role", "name at least one");
        }
        for (String role : each.roles()) {
          RoleNames.require(role);
        }
        compiled.add(
            new RuleMapping(source, RuleParser.parse(each.rule()), each.roles(), List.of()));
      } catch (InputException e) {
        e.within(source).report(problems, "");
      }
    }
    return compiled;
  }

  private record JavaRule(String name, Node rule, List<String> roles) {}

  private record Sources(
      @Nullable Path dnFile,
      boolean mayLackDnFile,
      @Nullable Path ruleFile,
      List<RuleMapping> inJava) {
    List<Path> files() {
      return Stream.concat(Stream.ofNullable(dnFile), Stream.ofNullable(ruleFile)).toList();
    }

    Optional<RoleTable> load(Problems problems, @Nullable RoleTable previous) {
      List<Path> read = new ArrayList<>();
      DnFile dns = null;
      // Once the default file has been read, its absence is a fault like any other file's.
      boolean isNeeded = !mayLackDnFile || (previous != null && previous.dnFile() != null);
      if (dnFile != null && (isNeeded || Files.exists(dnFile))) {
        try {
          if (previous != null && previous.hasDns() && InputFiles.read(dnFile).length == 0) {
            throw new InputException(
                dnFile + " is empty, as while it is being written",
                "to remove every mapping, write {} in it");
          }
          dns = DnFile.read(dnFile, fault -> fault.report(problems, DN_FILE));
          read.add(dnFile);
        } catch (InputException e) {
          e.report(problems, DN_FILE);
        }
      }
      List<RuleMapping> mappings = new ArrayList<>(inJava);
      if (ruleFile != null) {
        try {
          mappings.addAll(RuleFile.read(ruleFile, fault -> fault.report(problems, RULE_FILE)));
          read.add(ruleFile);
        } catch (InputException e) {
          e.report(problems, RULE_FILE);
        }
      }
      return Optional.of(new RoleTable(dns, List.copyOf(mappings), List.copyOf(read)));
    }
  }
}
