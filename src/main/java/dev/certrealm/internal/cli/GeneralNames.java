package dev.certrealm.internal.cli;

import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.cert.GeneralName;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HexFormat;

/** Writes alternative names and name constraints as OpenSSL's settings do: DNS:example.org. */
final class GeneralNames {
  private GeneralNames() {}

  static String show(GeneralName name) {
    if (name instanceof GeneralName.Text text) {
      return (text.form() == GeneralName.TextForm.EMAIL ? "email" : text.form().name())
          + ":"
          + text.value();
    } else if (name instanceof GeneralName.IpAddress address) {
      return "IP:" + address(address.hex());
    } else if (name instanceof GeneralName.Directory directory) {
      return "dirName:" + directory.name().layOut(Attribute::value);
    } else if (name instanceof GeneralName.Other other) {
      String oid = other.attribute().oid();
      return (oid.equals(GeneralName.Other.UPN) ? "UPN:" : "otherName:" + oid + ";")
          + other.attribute().value();
    }
    return ((GeneralName.Unread) name).form();
  }

  /** In a constraint, an address is followed by its mask. */
  static String showBase(GeneralName base) {
    if (base instanceof GeneralName.IpAddress network && network.hex().length() % 4 == 0) {
      String hex = network.hex();
      int half = hex.length() / 2;
      return "IP:" + address(hex.substring(0, half)) + "/" + address(hex.substring(half));
    }
    return show(base);
  }

  private static String address(String hex) {
    try {
      return InetAddress.getByAddress(HexFormat.of().parseHex(hex)).getHostAddress();
    } catch (UnknownHostException ofAnotherLength) {
      return "#" + hex;
    }
  }
}
