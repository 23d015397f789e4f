package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.signature.SignatureRules;
import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;

/** What a {@link RevocationCheck} needs of a realm outside a request. The lists may be reloaded. */
public record ServedRealm(
    Supplier<List<ParsedCertificate>> anchors,
    Supplier<List<ParsedCertificate>> intermediates,
    SignatureRules signatures,
    Clock clock) {}
