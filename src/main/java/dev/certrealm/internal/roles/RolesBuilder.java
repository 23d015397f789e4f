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
  private static final SharedFiles<DnFile> DN_FILES = new SharedFiles<>(DnFile::read);
  private static final SharedFiles<RuleIndex> RULE_FILES = new SharedFiles<>(RuleFile::read);

  private final List<JavaRule> javaRules = new ArrayList<>();
  private final List<Map.Entry<String, UserLookup>> lookups = new ArrayList<>();
  private final List<RoleMapper> mappers = new ArrayList<>();
  private List<String> anonymous = List.of();
  private @Nullable RoleDocument dnFile;
  private boolean mayLackDnFile;
  private @Nullable RoleDocument ruleFile;
  private boolean groupsAsRoles;

  public void dnFile(RoleDocument document) {
    dnFile = document;
    mayLackDnFile = false;
  }

  /** Names a file of DNs that is read if it exists. */
  public void defaultDnFile(Path file) {
    dnFile = RoleDocument.Kind.DNS.in(file);
    mayLackDnFile = true;
  }

  public void ruleFile(RoleDocument document) {
    ruleFile = document;
  }

  public void groupsAsRoles(boolean isOn) {
    groupsAsRoles = isOn;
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
    Sources sources =
        new Sources(dnFile, mayLackDnFile, ruleFile, compileJavaRules(problems), groupsAsRoles);
    if (!lookups.isEmpty()) {
      if (sources.load(problems, null).filter(table -> table.dnFile() != null).isPresent()
          || ruleFile != null
          || !javaRules.isEmpty()
          || groupsAsRoles) {
        LOG.warn(
            "{} has authorization_realms, which give all roles: its role files, rules and"
                + " unmapped_groups_as_roles are not used",
            SafeText.escape(problems.nameOf("")));
      }
      sources = new Sources(null, false, null, new RuleIndex(List.of()), false);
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

  private RuleIndex compileJavaRules(Problems problems) {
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
    return new RuleIndex(compiled);
  }

  private record JavaRule(String name, Node rule, List<String> roles) {}

  private record Sources(
      @Nullable RoleDocument dnFile,
      boolean mayLackDnFile,
      @Nullable RoleDocument ruleFile,
      RuleIndex inJava,
      boolean groupsAsRoles) {

    List<Path> files() {
      return filesOf(dnFile, ruleFile);
    }

    Optional<RoleTable> load(Problems problems, @Nullable RoleTable previous) {
      DnFile dns = null;
      try {
        dns = dnFile == null ? null : readDns(dnFile, problems, previous);
      } catch (InputException e) {
        e.report(problems, DN_FILE);
      }
      List<RuleIndex> rules = new ArrayList<>(List.of(inJava));
      if (ruleFile != null) {
        try {
          rules.add(RULE_FILES.read(ruleFile, fault -> fault.report(problems, RULE_FILE)));
        } catch (InputException e) {
          e.report(problems, RULE_FILE);
        }
      }
      List<Path> read = filesOf(dns == null ? null : dnFile, ruleFile);
      return Optional.of(new RoleTable(dns, List.copyOf(rules), groupsAsRoles, read));
    }

    private @Nullable DnFile readDns(
        RoleDocument document, Problems problems, @Nullable RoleTable previous)
        throws InputException {
      Path file = document.file();
      // Once the default file has been read, its absence is a fault like any other file's.
      boolean isNeeded = !mayLackDnFile || (previous != null && previous.dnFile() != null);
      if (file != null && !isNeeded && !Files.exists(file)) {
        return null;
      } else if (file != null
          && previous != null
          && previous.hasDns()
          && InputFiles.read(file).length == 0) {
        throw new InputException(
            file + " is empty, as while it is being written",
            "to remove every mapping, write {} in it");
      }
      return DN_FILES.read(document, fault -> fault.report(problems, DN_FILE));
    }

    private static List<Path> filesOf(@Nullable RoleDocument dns, @Nullable RoleDocument rules) {
      return Stream.concat(Stream.ofNullable(dns), Stream.ofNullable(rules))
          .flatMap(document -> Stream.ofNullable(document.file()))
          .toList();
    }
  }
}
