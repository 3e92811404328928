package orl.internal.live;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import orl.internal.io.BlockStore;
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

  /** Gives each section of a file of any version so far to {@code sink}, holding one at a time. */
  static void read(Path file, BiConsumer<SectionKey, byte[]> sink) {
    try {
      if (!OwnFile.head(file.toRealPath()).orElse("").contains(SIGNATURE)) {
        throw new BadInputException(file + " is not a state that orl saved");
      }
      try (FileChannel channel = FileChannel.open(file)) {
        long end = channel.size() - Long.BYTES;
        CheckedInputStream checked = new CheckedInputStream(open(channel), new CRC32());
        checked.skipNBytes(end);
        check(checked.getChecksum().getValue() == new DataInputStream(checked).readLong());
        parse(file, open(channel), end, sink);
      }
    } catch (EOFException | BufferUnderflowException e) {
      throw damaged(file, e);
    } catch (IOException e) {
      throw Failures.unreadable(file, e);
    }
  }

  private static DataInputStream open(FileChannel channel) throws IOException {
    return new DataInputStream(
        new BufferedInputStream(Channels.newInputStream(channel.position(0)), 1 << 16));
  }

  private static void parse(
      Path file, DataInputStream in, long size, BiConsumer<SectionKey, byte[]> sink)
      throws IOException {
    int head = bytes(in, size).length + 2 * Long.BYTES;
    if (checkVersion(file, "format", in.readLong(), VERSION) == 1) {
      ByteBuffer rest = ByteBuffer.wrap(in.readNBytes(Math.toIntExact(size - head)));
      orDamaged(file, () -> StateVersion1.convert(rest)).forEach(sink);
      return;
    }
    for (long left = in.readLong(); left > 0; left--) {
      SectionKey key = new SectionKey(text(in, size), text(in, size), text(in, size));
      checkVersion(file, key.part() + " of", in.readLong(), SECTION_VERSION);
      byte[] section = bytes(in, size);
      CRC32 checksum = new CRC32();
      checksum.update(section);
      check(in.readLong() == checksum.getValue());
      sink.accept(key, section);
    }
  }

  private static byte[] bytes(DataInputStream in, long most) throws IOException {
    long length = in.readLong();
    check(length >= 0 && length <= Math.min(most, Integer.MAX_VALUE));
    byte[] bytes = new byte[(int) length];
    in.readFully(bytes);
    return bytes;
  }

  private static String text(DataInputStream in, long most) throws IOException {
    return new String(bytes(in, most), StandardCharsets.UTF_8);
  }

  private static BadInputException damaged(Path file, Exception cause) {
    return new BadInputException(
        file + " is damaged or cut short; use an earlier copy, or start without it", cause);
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
      throw damaged(file, e);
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

  static void write(Map<SectionKey, BlockStore.Stored> sections, OutputStream raw)
      throws IOException {
    CheckedOutputStream checked = new CheckedOutputStream(raw, new CRC32());
    DataOutputStream out = new DataOutputStream(checked);
    write(SIGNATURE.getBytes(StandardCharsets.UTF_8), out);
    out.writeLong(VERSION);
    out.writeLong(sections.size());
    for (Map.Entry<SectionKey, BlockStore.Stored> section : sections.entrySet()) {
      SectionKey key = section.getKey();
      for (String name : List.of(key.scene(), key.method(), key.part())) {
        write(name.getBytes(StandardCharsets.UTF_8), out);
      }
      out.writeLong(SECTION_VERSION);
      out.writeLong(section.getValue().length());
      CheckedOutputStream own = new CheckedOutputStream(out, new CRC32());
      section.getValue().writeTo(own);
      out.writeLong(own.getChecksum().getValue());
    }
    out.writeLong(checked.getChecksum().getValue());
  }

  private static void write(byte[] bytes, DataOutputStream out) throws IOException {
    out.writeLong(bytes.length);
    out.write(bytes);
  }
}
