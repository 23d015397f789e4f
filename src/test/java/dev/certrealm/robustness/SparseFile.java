package dev.certrealm.robustness;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Large files that take next to no room on disk. */
final class SparseFile {
  private SparseFile() {}

  /** Writes the start, and zeros up to the size. */
  static Path write(Path file, byte[] start, long size) throws IOException {
    try (SeekableByteChannel channel = Files.newByteChannel(file, CREATE_NEW, SPARSE, WRITE)) {
      channel.write(ByteBuffer.wrap(start));
      channel.position(size - 1).write(ByteBuffer.allocate(1));
    }
    return file;
  }
}
