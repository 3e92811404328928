package orl.internal.tracks;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import orl.internal.support.BadInputException;
import orl.internal.tracks.input.RowStream;
import orl.testing.Reading;

/** What the tests of reading share. */
abstract class ReadingFixture {
  static final ReadOptions DEFAULT = ReadOptions.DEFAULT;

  @TempDir Path folder;

  final Path file(String text) {
    return file("t.txt", text);
  }

  final Path file(String name, String text) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  final List<String> cleanWalks() {
    return Reading.walks(file("clean.csv", Crowd.clean()));
  }

  final String notes(String text, ReadOptions options) {
    return String.join("\n", Reading.dataset(file(text), options).describe());
  }

  final void assertRefused(String text, ReadOptions options, String... parts) {
    Path file = file(text);
    assertSays(
        assertThrows(BadInputException.class, () -> Reading.dataset(file, options)).getMessage(),
        parts);
  }

  static void assertSays(String message, String... parts) {
    for (String part : parts) {
      assertTrue(message.contains(part), () -> "no \"" + part + "\" in: " + message);
    }
  }

  static RowStream follow(String text, ReadOptions options, List<String> notes) {
    InputStream in = new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
    RowStream stream = RowStream.follow(in, "pipe", options, () -> {}, notes::add);
    stream.settle(true, Optional.empty());
    return stream;
  }

  /** Each row as "track@frame [x, y]". */
  static List<String> streamed(String text, ReadOptions options, List<String> notes) {
    List<String> rows = new ArrayList<>();
    try (RowStream stream = follow(text, options, notes)) {
      while (stream.next()) {
        rows.add(
            stream.row().track
                + "@"
                + stream.row().frame
                + " "
                + Arrays.toString(stream.row().position));
      }
    }
    return rows;
  }

  static List<String> cleanRows() {
    return Crowd.samples().map(sample -> sample.fill("{id}@{f} [{x}, {y}]")).toList();
  }
}
