/**
 * X.509 client-certificate authentication. Start at {@link dev.certrealm.PkiAuthenticator}, or at
 * {@link dev.certrealm.config.PkiConfig} for a settings file.
 */
@SuppressWarnings("requires-automatic") // Neither cryptacular nor Spring has a descriptor.
module dev.certrealm {
  requires java.net.http;
  requires com.fasterxml.jackson.core;
  requires com.github.benmanes.caffeine;
  requires cryptacular;
  requires java.naming;
  requires jdk.httpserver;
  requires org.bouncycastle.pkix;
  requires org.bouncycastle.provider;
  requires org.bouncycastle.util;
  requires org.slf4j;
  requires org.snakeyaml.engine;
  requires transitive java.sql;
  requires transitive org.jspecify;

  // An application that uses one of these brings it, and requires it itself.
  requires static com.fasterxml.jackson.annotation;
  requires static com.samskivert.jmustache;
  requires static info.picocli;
  requires static io.netty.handler;
  requires static io.netty.transport;
  requires static jakarta.servlet;
  requires static micrometer.core;
  requires static org.apache.lucene.core;
  requires static org.assertj.core;
  requires static org.junit.jupiter.api;
  requires static org.reactivestreams;
  requires static reactor.core;
  requires static reactor.netty.core;
  requires static reactor.netty.http;
  requires static spring.beans;
  requires static spring.boot;
  requires static spring.boot.autoconfigure;
  requires static spring.boot.health;
  requires static spring.context;
  requires static spring.core;
  requires static spring.security.config;
  requires static spring.security.core;
  requires static spring.security.web;
  requires static spring.test;
  requires static spring.web;
  requires static spring.webmvc;

  exports dev.certrealm;
  exports dev.certrealm.config;
  exports dev.certrealm.delegation;
  exports dev.certrealm.diagnostics;
  exports dev.certrealm.http;
  exports dev.certrealm.micrometer;
  exports dev.certrealm.principal;
  exports dev.certrealm.revocation;
  exports dev.certrealm.roles;
  exports dev.certrealm.servlet;
  exports dev.certrealm.spring;
  exports dev.certrealm.testing;
  exports dev.certrealm.tls;
  exports dev.certrealm.trust;
  exports dev.certrealm.x509;

  // Spring makes these beans by reflection, from a module or from the class path.
  opens dev.certrealm.internal.boot;
  opens dev.certrealm.internal.cli to
      info.picocli;
}
