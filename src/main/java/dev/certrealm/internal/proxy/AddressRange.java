package dev.certrealm.internal.proxy;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Pattern;
import org.bouncycastle.util.IPAddress;

/** An IPv4 or IPv6 address, or a CIDR range. */
public record AddressRange(BigInteger network, int addressBytes, int hostBits) {
  private static final int IPV4_BYTES = 4;

  // A leading zero means octal to some programs and decimal to others.
  private static final Pattern IPV4 = Pattern.compile("(?:(?:0|[1-9]\\d{0,2})(?:\\.(?!$)|$)){4}");

  public static AddressRange parse(String text) throws InputException {
    String[] parts = text.split("/", 2);
    byte[] address = literal(parts[0]).orElseThrow(() -> notARange(text));
    if (address.length == IPV4_BYTES && text.contains(":")) {
      // Java makes IPv4 of it, and the prefix would then count other bits than were meant.
      throw new InputException(
          SafeText.quote(text) + " is an IPv4 address in IPv6's form",
          "write it as IPv4, which covers both");
    }
    int bits = address.length * Byte.SIZE;
    if (parts.length == 2 && (!parts[1].matches("\\d{1,3}") || Integer.parseInt(parts[1]) > bits)) {
      throw notARange(text);
    }
    int hostBits = parts.length == 2 ? bits - Integer.parseInt(parts[1]) : 0;
    BigInteger number = new BigInteger(1, address);
    if (number.signum() > 0 && number.getLowestSetBit() < hostBits) {
      // Tools print one interface's address this way; as a range it would trust the whole subnet.
      throw new InputException(
          SafeText.quote(text) + " has bits set beyond its prefix",
          "write " + parts[0] + " for that one host, or start the range at its first address");
    }
    return new AddressRange(number.shiftRight(hostBits), address.length, hostBits);
  }

  boolean contains(InetAddress peer) {
    byte[] address = peer.getAddress();
    return address.length == addressBytes
        && new BigInteger(1, address).shiftRight(hostBits).equals(network);
  }

  public boolean isEverything() {
    return hostBits == addressBytes * Byte.SIZE;
  }

  /** Never asks DNS: only what is surely a literal reaches {@code InetAddress}. */
  private static Optional<byte[]> literal(String text) {
    boolean isV4 = IPV4.matcher(text).matches() && IPAddress.isValidIPv4(text);
    try {
      return isV4 || IPAddress.isValidIPv6(text)
          ? Optional.of(InetAddress.getByName(isV4 ? text : "[" + text + "]").getAddress())
          : Optional.empty();
    } catch (UnknownHostException e) {
      return Optional.empty();
    }
  }

  private static InputException notARange(String text) {
    return new InputException(
        SafeText.quote(text) + " is not an address or a CIDR range",
        "write it as 192.0.2.7, 192.0.2.0/24 or 2001:db8::/32; host names are not taken");
  }
}
