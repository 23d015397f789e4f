package dev.certrealm.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.certrealm.testing.TestClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FingerprintTest {
  private Path file;
  private Clock later;
  private int reads;

  @BeforeEach
  void writeFile(@TempDir Path folder) throws IOException {
    assumeTrue(folder.getFileSystem().supportedFileAttributeViews().contains("unix"));
    file = Files.writeString(folder.resolve("a"), "old");
    later = TestClock.at(changeTime().plus(Duration.ofDays(1)));
  }

  @Test
  void fileIsReadEachTimeForTwoSecondsAfterAChangeAndThenOnce() throws IOException {
    Clock withinTheLimit = TestClock.at(changeTime().plusSeconds(1));
    Clock pastTheLimit = TestClock.at(changeTime().plusSeconds(3));

    contentOf(file, withinTheLimit);
    contentOf(file, withinTheLimit);
    assertThat(reads).isEqualTo(2);

    contentOf(file, pastTheLimit);
    assertThat(contentOf(file, pastTheLimit)).isEqualTo("old");
    assertThat(reads).isEqualTo(3);
  }

  @Test
  void editThatKeepsTheSizeAndTheModifiedTimeShows() throws IOException {
    FileTime modified = Files.getLastModifiedTime(file);
    Instant changed = changeTime();
    assertThat(contentOf(file, later)).isEqualTo("old");

    // The file is old only by our clock, so the file system may still be in the same tick.
    do {
      Files.setLastModifiedTime(Files.writeString(file, "new"), modified);
    } while (changeTime().equals(changed));

    assertThat(contentOf(file, later)).isEqualTo("new");
  }

  @Test
  void linkThatIsSwappedDuringACheckAndThenRolledBackShowsItsFirstFile() throws IOException {
    Path other = Files.writeString(file.resolveSibling("b"), "new");
    Path link = linkTo(file);

    Fingerprint.contentOf(link, later, any -> Files.readString(linkTo(other)));

    assertThat(contentOf(linkTo(file), later)).isEqualTo("old");
  }

  private String contentOf(Path path, Clock clock) throws IOException {
    return Fingerprint.contentOf(
        path,
        clock,
        each -> {
          reads++;
          return Files.readString(each);
        });
  }

  private Path linkTo(Path target) throws IOException {
    Path link = file.resolveSibling("live");
    Files.deleteIfExists(link);
    return Files.createSymbolicLink(link, target);
  }

  private Instant changeTime() throws IOException {
    return ((FileTime) Files.getAttribute(file, "unix:ctime")).toInstant();
  }
}
