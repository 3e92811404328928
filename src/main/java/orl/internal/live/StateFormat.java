package orl.internal.live;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import orl.internal.io.Failures;
import orl.internal.io.OwnFile;
import orl.internal.support.BadInputException;

/**
 * The bytes of a state file: a signature, the format's version, the number of sections, the
 * sections, and a CRC-32 of all that. A section is its key, its own version, its content as {@link
 * State} writes it, and the content's CRC-32. Numbers take eight bytes, and text follows its
 * length.
 */
final class StateFormat {
  static final String SIGNATURE = "orl site state";
  private static final int VERSION = 2;

  /** That of every part. A part gets a new one only if a name in it must change its meaning. */
  private static final int SECTION_VERSION = 1;

  /** Names a section. Those about the whole file have an empty method. */
  record SectionKey(String scene, String method, String part) {
    static final String SUMMARY = "summary";
    static final String LEARNING = "learning";
    static final SectionKey INPUTS = new SectionKey("", "", "inputs");
    static final Comparator<SectionKey> ORDER =
        Comparator.comparing(SectionKey::scene)
            .thenComparing(SectionKey::method)
            .thenComparing(SectionKey::part);
  }

  private StateFormat() {}

  /** The sections of a file of any version so far. */
  static Map<SectionKey, byte[]> read(Path file) {
    try {
      if (!OwnFile.head(file.toRealPath()).orElse("").contains(SIGNATURE)) {
        throw new BadInputException(file + " is not a state that orl saved");
      }
      byte[] content = Files.readAllBytes(file);
      return orDamaged(file, () -> parse(file, content));
    } catch (IOException e) {
      throw Failures.unreadable(file, e);
    }
  }

  private static Map<SectionKey, byte[]> parse(Path file, byte[] content) {
    int end = content.length - Long.BYTES;
    ByteBuffer in = ByteBuffer.wrap(content);
    check(in.getLong(end) == checksum(content, end));
    text(in.limit(end));
    if (checkVersion(file, "format", in.getLong(), VERSION) == 1) {
      return StateVersion1.convert(in);
    }
    Map<SectionKey, byte[]> sections = new HashMap<>();
    for (long left = in.getLong(); left > 0; left--) {
      SectionKey key = new SectionKey(text(in), text(in), text(in));
      checkVersion(file, key.part() + " of", in.getLong(), SECTION_VERSION);
      byte[] section = bytes(in);
      check(in.getLong() == checksum(section, section.length));
      sections.put(key, section);
    }
    return sections;
  }

  private static long checkVersion(Path file, String what, long version, int known) {
    if (version > known) {
      throw new BadInputException(
          file
              + " has "
              + what
              + " version "
              + version
              + ", but this orl reads version "
              + known
              + "; upgrade orl");
    }
    return version;
  }

  /** Does {@code reading}, and turns the failures that wrong bytes cause into a message. */
  static <T> T orDamaged(Path file, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (BufferUnderflowException
        | IndexOutOfBoundsException
        | ClassCastException
        | NumberFormatException e) {
      throw new BadInputException(
          file + " is damaged or cut short; use an earlier copy, or start without it", e);
    }
  }

  static void check(boolean sound) {
    if (!sound) {
      throw new BufferUnderflowException();
    }
  }

  static byte[] bytes(ByteBuffer in) {
    byte[] bytes = new byte[(int) Objects.checkIndex(in.getLong(), in.remaining() + 1L)];
    in.get(bytes);
    return bytes;
  }

  static String text(ByteBuffer in) {
    return new String(bytes(in), StandardCharsets.UTF_8);
  }

  private static long checksum(byte[] content, int length) {
    CRC32 checksum = new CRC32();
    checksum.update(content, 0, length);
    return checksum.getValue();
  }

  static void write(Map<SectionKey, byte[]> sections, OutputStream raw) throws IOException {
    CheckedOutputStream checked = new CheckedOutputStream(raw, new CRC32());
    DataOutputStream out = new DataOutputStream(checked);
    write(SIGNATURE.getBytes(StandardCharsets.UTF_8), out);
    out.writeLong(VERSION);
    out.writeLong(sections.size());
    for (Map.Entry<SectionKey, byte[]> section : sections.entrySet()) {
      SectionKey key = section.getKey();
      for (String name : List.of(key.scene(), key.method(), key.part())) {
        write(name.getBytes(StandardCharsets.UTF_8), out);
      }
      out.writeLong(SECTION_VERSION);
      write(section.getValue(), out);
      out.writeLong(checksum(section.getValue(), section.getValue().length));
    }
    out.writeLong(checked.getChecksum().getValue());
  }

  private static void write(byte[] bytes, DataOutputStream out) throws IOException {
    out.writeLong(bytes.length);
    out.write(bytes);
  }
}
