package dev.certrealm.internal.crl;

import static java.lang.Byte.toUnsignedInt;

import dev.certrealm.internal.cert.DerOutput;
import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.status.BadDataException;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.cert.CRLReason;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A CRL's entries, in about half the size of their DER and with no object for each. Immutable.
 *
 * <p>Nothing is lost, so {@link #writeDer} gives the signed bytes back. The signature can thus be
 * checked later, by whichever key a client's path brings, and it covers just what is looked up.
 *
 * <p>An entry is packed as the length of its serial number, that number, an {@link EntryTime}, and
 * one byte that picks its extensions from those that are shared; or says that they follow, after
 * two bytes of length.
 */
final class CrlEntries {
  private static final int MOST_ENTRY_BYTES = 0xffff;
  private static final int INLINE = 0xff;

  // Small enough that no collector needs a run of free regions for a page.
  private static final int PAGE_BITS = 17;
  private static final int PAGE_BYTES = 1 << PAGE_BITS;

  // A generous guess at a map entry with its names, for the bound on memory.
  private static final int ISSUER_CHANGE_BYTES = 512;
  private static final int MOST_ISSUER_CHANGES = 100_000;

  private final List<byte[]> pages;
  private final List<byte[]> shared;

  // Sorted; each has the hash of a serial number above the address of its entry.
  private final long[] index;

  // RFC 5280, 5.3.3: an issuer holds from the entry that names it up to the next that names one.
  private final NavigableMap<Integer, Set<String>> issuersByAddress;
  private final @Nullable String unprocessedExtension;

  private CrlEntries(Builder builder) {
    this.pages = List.copyOf(builder.pages);
    this.shared = List.copyOf(builder.shared);
    this.index = Arrays.copyOf(builder.index, builder.count);
    this.issuersByAddress = builder.issuersByAddress;
    this.unprocessedExtension = builder.unprocessedExtension;
    Arrays.sort(index);
  }

  /** Reads entries up to the given position. */
  static CrlEntries read(DerInput in, long end) throws IOException {
    Builder builder = new Builder();
    byte[] entry = new byte[MOST_ENTRY_BYTES];
    while (in.position() < end) {
      int length = in.readHeader(DerInput.SEQUENCE);
      if (length > MOST_ENTRY_BYTES) {
        throw new BadDataException("it has an entry over the limit of 64 KiB");
      }
      in.readFully(entry, 0, length);
      builder.add(entry, length);
    }
    in.requireAt(end);
    builder.endPage();
    return new CrlEntries(builder);
  }

  /** Finds a certificate's entry. Of several, a revocation wins over a removal. */
  Optional<Entry> find(BigInteger serialNumber, String issuer, String crlIssuer) {
    byte[] wanted = serialNumber.toByteArray();
    int hash = hash(wanted, 0, wanted.length);
    int found = Arrays.binarySearch(index, (long) hash << Integer.SIZE);
    Entry entry = null;
    for (int i = found < 0 ? -found - 1 : found;
        i < index.length && index[i] >> Integer.SIZE == hash;
        i++) {
      int address = (int) index[i];
      byte[] page = pages.get(address >>> PAGE_BITS);
      int start = (address & (PAGE_BYTES - 1)) + 1;
      int end = start + page[start - 1];
      Map.Entry<Integer, Set<String>> named = issuersByAddress.floorEntry(address);
      if (Arrays.equals(page, withoutPadding(page, start, end), end, wanted, 0, wanted.length)
          && (named == null ? crlIssuer.equals(issuer) : named.getValue().contains(issuer))
          && (entry == null || entry.isRemoval())) {
        byte[] extensions = extensionsAt(page, end + EntryTime.PACKED_BYTES);
        entry =
            new Entry(EntryTime.text(timeAt(page, end)), EntryExtensions.of(extensions).reason());
      }
    }
    return Optional.ofNullable(entry);
  }

  /** Writes the entries byte for byte as they were read. */
  void writeDer(OutputStream out) throws IOException {
    byte[] der = new byte[2 * (MOST_ENTRY_BYTES + DerOutput.LONGEST_HEADER)];
    int to = 0;
    for (byte[] page : pages) {
      for (int at = 0; at < page.length; ) {
        int serialLength = page[at];
        int codeAt = at + 1 + serialLength + EntryTime.PACKED_BYTES;
        long time = timeAt(page, at + 1 + serialLength);
        byte[] extensions = extensionsAt(page, codeAt);
        int length = 2 + serialLength + EntryTime.derLength(time) + extensions.length;
        to = DerOutput.writeHeader(DerInput.SEQUENCE, length, der, to);
        der[to] = DerValue.INTEGER;
        System.arraycopy(page, at, der, to + 1, 1 + serialLength);
        EntryTime.writeDer(time, der, to + 2 + serialLength);
        to += length;
        System.arraycopy(extensions, 0, der, to - extensions.length, extensions.length);
        at = codeAt + 1 + (toUnsignedInt(page[codeAt]) == INLINE ? 2 + extensions.length : 0);
        if (to > MOST_ENTRY_BYTES) {
          out.write(der, 0, to);
          to = 0;
        }
      }
    }
    out.write(der, 0, to);
  }

  boolean namesIssuers() {
    return !issuersByAddress.isEmpty();
  }

  Optional<String> unprocessedExtension() {
    return Optional.ofNullable(unprocessedExtension);
  }

  long retainedBytes() {
    return Stream.concat(pages.stream(), shared.stream()).mapToLong(bytes -> bytes.length).sum()
        + (long) index.length * Long.BYTES
        + (long) issuersByAddress.size() * ISSUER_CHANGE_BYTES;
  }

  private byte[] extensionsAt(byte[] page, int codeAt) {
    int code = toUnsignedInt(page[codeAt]);
    if (code != INLINE) {
      return shared.get(code);
    }
    return Arrays.copyOfRange(page, codeAt + 3, codeAt + 3 + (int) numberAt(page, codeAt + 1, 2));
  }

  private static long timeAt(byte[] page, int start) {
    return numberAt(page, start, EntryTime.PACKED_BYTES);
  }

  private static long numberAt(byte[] page, int start, int bytes) {
    long number = 0;
    for (int i = 0; i < bytes; i++) {
      number = (number << Byte.SIZE) | toUnsignedInt(page[start + i]);
    }
    return number;
  }

  /** Some CAs pad serial numbers to a fixed width, which must not hide them. */
  private static int withoutPadding(byte[] bytes, int start, int end) {
    int at = start;
    while (at + 1 < end && bytes[at] == bytes[at + 1] >> 7) {
      at++;
    }
    return at;
  }

  /** FNV-1a. It only narrows the search: serial numbers are then compared whole. */
  private static int hash(byte[] bytes, int start, int end) {
    int hash = 0x811c9dc5;
    for (int at = withoutPadding(bytes, start, end); at < end; at++) {
      hash = (hash ^ toUnsignedInt(bytes[at])) * 0x01000193;
    }
    return hash;
  }

  /** What a CRL says of one certificate. */
  record Entry(String date, CRLReason reason) {
    boolean isRemoval() {
      return reason == CRLReason.REMOVE_FROM_CRL;
    }
  }

  private static final class Builder {
    private final List<byte[]> pages = new ArrayList<>();
    private final List<byte[]> shared = new ArrayList<>();
    private final List<EntryExtensions> sharedMeanings = new ArrayList<>();
    private final Map<ByteBuffer, Integer> sharedCodes = new HashMap<>();
    private final NavigableMap<Integer, Set<String>> issuersByAddress = new TreeMap<>();
    private final byte[] page = new byte[PAGE_BYTES];
    private int used;
    private long[] index = new long[64];
    private int count;
    private @Nullable String unprocessedExtension;

    void add(byte[] entry, int length) throws BadDataException {
      if (length < 2 || entry[0] != DerValue.INTEGER || entry[1] < 1) {
        throw new BadDataException("it has an entry with no serial number of 1 to 127 bytes");
      }
      int serialEnd = 2 + entry[1];
      long time = EntryTime.pack(entry, serialEnd, length);
      // An entry never grows by being packed.
      if (used + length > PAGE_BYTES) {
        endPage();
      }
      int address = (pages.size() << PAGE_BITS) | used;
      if (count == index.length) {
        index = Arrays.copyOf(index, count * 2);
      }
      index[count++] = ((long) hash(entry, 2, serialEnd) << Integer.SIZE) | address;
      put(entry, 1, serialEnd);
      putNumber(time, EntryTime.PACKED_BYTES);
      note(putExtensions(entry, serialEnd + EntryTime.derLength(time), length), address);
    }

    private EntryExtensions putExtensions(byte[] entry, int start, int end) {
      Integer code = sharedCodes.get(ByteBuffer.wrap(entry, start, end - start));
      if (code != null) {
        putNumber(code, 1);
        return sharedMeanings.get(code);
      }
      byte[] der = Arrays.copyOfRange(entry, start, end);
      EntryExtensions meaning = EntryExtensions.of(der);
      putNumber(shared.size(), 1);
      if (shared.size() == INLINE) {
        putNumber(der.length, 2);
        put(der, 0, der.length);
      } else {
        sharedCodes.put(ByteBuffer.wrap(der), shared.size());
        shared.add(der);
        sharedMeanings.add(meaning);
      }
      return meaning;
    }

    private void note(EntryExtensions extensions, int address) throws BadDataException {
      if (unprocessedExtension == null) {
        unprocessedExtension = extensions.unprocessed();
      }
      Set<String> issuers = extensions.issuers();
      if (issuers == null
          || (!issuersByAddress.isEmpty()
              && issuersByAddress.lastEntry().getValue().equals(issuers))) {
        return;
      }
      if (issuersByAddress.size() == MOST_ISSUER_CHANGES) {
        throw new BadDataException("its entries change issuer over the limit of 100,000 times");
      }
      issuersByAddress.put(address, issuers);
    }

    private void put(byte[] bytes, int start, int end) {
      System.arraycopy(bytes, start, page, used, end - start);
      used += end - start;
    }

    private void putNumber(long number, int bytes) {
      for (int i = bytes - 1; i >= 0; i--) {
        page[used++] = (byte) (number >> (Byte.SIZE * i));
      }
    }

    void endPage() {
      pages.add(Arrays.copyOf(page, used));
      used = 0;
    }
  }
}
