package dev.certrealm;

/** The answer for one client: {@link Authenticated} or {@link Rejected}. */
public sealed interface AuthenticationResult permits Authenticated, Rejected {}
