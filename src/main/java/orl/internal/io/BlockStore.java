package orl.internal.io;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Keeps runs of bytes that come and go: in memory up to a budget, and in a temporary file after
 * that. The file is deleted when the store is collected, or the process ends. Thread-safe.
 */
public final class BlockStore {
  private static final int BLOCK = 1 << 16;

  /** Its bytes, or else null and its place in the file. */
  @SuppressWarnings("ArrayRecordComponent") // Never written to.
  private record Block(byte[] bytes, long position, int length) {}

  private final Deque<Long> freePlaces = new ArrayDeque<>();
  private long budget;
  private FileChannel file;
  private long end;

  public BlockStore(long budgetBytes) {
    budget = budgetBytes;
  }

  /** One run of bytes. */
  public final class Stored implements AtomicFile.Content {
    private final List<Block> blocks = new ArrayList<>();

    public long length() {
      return blocks.stream().mapToLong(Block::length).sum();
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
      for (Block block : blocks) {
        out.write(read(block));
      }
    }

    public byte[] bytes() {
      ByteBuffer all = ByteBuffer.allocate(Math.toIntExact(length()));
      blocks.forEach(block -> all.put(read(block)));
      return all.array();
    }

    /** Gives its space back. */
    public void free() {
      blocks.forEach(BlockStore.this::free);
      blocks.clear();
    }
  }

  /** Keeps what {@code content} writes. */
  public Stored keep(AtomicFile.Content content) throws IOException {
    Stored stored = new Stored();
    OutputStream sink =
        new OutputStream() {
          @Override
          public void write(int value) {
            write(new byte[] {(byte) value}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) {
            for (int from = offset; from < offset + length; from += BLOCK) {
              stored.blocks.add(
                  add(Arrays.copyOfRange(bytes, from, Math.min(offset + length, from + BLOCK))));
            }
          }
        };
    boolean whole = false;
    try {
      OutputStream out = new BufferedOutputStream(sink, BLOCK);
      content.writeTo(out);
      out.flush();
      whole = true;
      return stored;
    } finally {
      if (!whole) {
        stored.free();
      }
    }
  }

  private synchronized Block add(byte[] bytes) {
    if (bytes.length <= budget) {
      budget -= bytes.length;
      return new Block(bytes, 0, bytes.length);
    }
    try {
      file =
          file != null
              ? file
              : FileChannel.open(
                  Files.createTempFile("orl-", ".spool"), READ, WRITE, DELETE_ON_CLOSE);
      if (freePlaces.isEmpty()) {
        freePlaces.add(end);
        end += BLOCK;
      }
      for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
        file.write(rest, freePlaces.element() + rest.position());
      }
      return new Block(null, freePlaces.remove(), bytes.length);
    } catch (IOException e) {
      throw Spool.failure(e);
    }
  }

  private synchronized byte[] read(Block block) {
    if (block.bytes() != null) {
      return block.bytes();
    }
    ByteBuffer bytes = ByteBuffer.allocate(block.length());
    try {
      Spool.readFully(file, bytes, block.position());
    } catch (IOException e) {
      throw Spool.failure(e);
    }
    return bytes.array();
  }

  private synchronized void free(Block block) {
    if (block.bytes() != null) {
      budget += block.length();
    } else {
      freePlaces.add(block.position());
    }
  }
}
