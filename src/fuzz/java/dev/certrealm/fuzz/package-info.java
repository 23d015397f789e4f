/**
 * Fuzzes the parsers with Jazzer, where anything but a result or a documented refusal is a fault.
 * {@link dev.certrealm.fuzz.Fuzz} runs one target.
 */
package dev.certrealm.fuzz;
