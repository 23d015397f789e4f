package dev.certrealm.internal.boot;

import dev.certrealm.internal.config.DeclaredKey;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;

/**
 * One property below {@code certrealm}, with its name taken apart.
 *
 * @param namespace {@code realms} or {@code ssl} in a named section, and otherwise empty
 * @param section the name of the realm or TLS context as it was typed, or empty
 * @param typedKey the rest of the name, less a list's index
 * @param index the place in a list, or {@link #WHOLE}
 */
record BootProperty(
    String namespace,
    String section,
    String typedKey,
    int index,
    String text,
    String origin,
    boolean isVariable) {
  static final int WHOLE = -1;

  static BootProperty of(ConfigurationProperty property, boolean isVariable) {
    ConfigurationPropertyName name = property.getName();
    int end = name.getNumberOfElements();
    String last = name.getLastElement(Form.ORIGINAL);
    int index = last.matches("\\d{1,9}") ? Integer.parseInt(last) : WHOLE;
    end -= index == WHOLE ? 0 : 1;
    boolean isInSection = end > 3 && BootKeys.hasNamedSections(name.getElement(1, Form.UNIFORM));
    return new BootProperty(
        isInSection ? name.getElement(1, Form.UNIFORM) : "",
        isInSection ? name.getElement(2, Form.ORIGINAL) : "",
        IntStream.range(isInSection ? 3 : 1, end)
            .mapToObj(i -> name.getElement(i, Form.ORIGINAL))
            .collect(Collectors.joining(".")),
        index,
        property.getValue().toString(),
        Objects.toString(property.getOrigin(), ""),
        isVariable);
  }

  Optional<DeclaredKey> declared() {
    return BootKeys.find(namespace, typedKey);
  }

  /**
   * Returns this under the name that a lower source gave its section, since an environment variable
   * says {@code myrealm} for {@code my-realm}.
   */
  BootProperty inSectionOf(List<BootProperty> lower) {
    List<BootProperty> alike =
        lower.stream().filter(other -> other.sectionId().equals(sectionId())).toList();
    return alike.stream()
        .filter(other -> isVariable || alike.stream().allMatch(BootProperty::isVariable))
        .findFirst()
        .map(
            other ->
                new BootProperty(
                    namespace, other.section, typedKey, index, text, origin, isVariable))
        .orElse(this);
  }

  /** Returns what all spellings of its section have in common. */
  String sectionId() {
    return namespace + "." + BootKeys.uniform(section);
  }

  /** Returns its name for the loader. */
  String ourName() {
    return prefix() + declared().map(DeclaredKey::name).orElse(typedKey.replace('-', '_'));
  }

  /** Returns its name for messages. */
  String bootName() {
    return BootKeys.PREFIX
        + "."
        + prefix()
        + declared().map(key -> BootKeys.dashed(key.name())).orElse(typedKey);
  }

  private String prefix() {
    return namespace.isEmpty() ? "" : namespace + "." + section + ".";
  }

  @Override
  public String toString() {
    return bootName(); // The text may be a password.
  }
}
