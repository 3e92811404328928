package orl.internal.engine.cuda.driver;

import static jcuda.driver.JCudaDriver.cuMemAlloc;
import static jcuda.driver.JCudaDriver.cuMemAllocHost;
import static jcuda.driver.JCudaDriver.cuMemFree;
import static jcuda.driver.JCudaDriver.cuMemFreeHost;
import static orl.internal.engine.cuda.driver.Context.check;

import java.util.HashMap;
import java.util.Map;
import jcuda.Pointer;

/**
 * Named blocks of memory, kept from pass to pass because allocating stalls the whole card. A block
 * that has to grow loses its contents, so no queued work may be using it.
 */
public final class Buffers implements AutoCloseable {
  private record Block(Pointer start, long bytes) {
    void free() {
      if (start instanceof Address address) {
        check("cuMemFree", cuMemFree(address));
      } else {
        check("cuMemFreeHost", cuMemFreeHost(start));
      }
    }
  }

  private final Map<String, Block> device = new HashMap<>();
  private final Map<String, Block> host = new HashMap<>();

  public Address onDevice(String name, long bytes) {
    if (!keeps(device, name, bytes)) {
      Address start = new Address();
      check("cuMemAlloc", cuMemAlloc(start, bytes));
      device.put(name, new Block(start, bytes));
    }
    return (Address) device.get(name).start();
  }

  /** Page-locked memory, without which a copy could not overlap a kernel. */
  public Pointer onHost(String name, long bytes) {
    if (bytes > Integer.MAX_VALUE) {
      throw new CudaFailure("cuMemAllocHost", "more bytes than a Java buffer holds", true);
    }
    if (!keeps(host, name, bytes)) {
      Pointer start = new Pointer();
      check("cuMemAllocHost", cuMemAllocHost(start, bytes));
      host.put(name, new Block(start, bytes));
    }
    return host.get(name).start();
  }

  /** Whether the block exists and is large enough. If it is too small, frees it. */
  private static boolean keeps(Map<String, Block> blocks, String name, long bytes) {
    if (blocks.containsKey(name) && blocks.get(name).bytes() < bytes) {
      blocks.remove(name).free();
    }
    return blocks.containsKey(name);
  }

  public long deviceBytes() {
    return device.values().stream().mapToLong(Block::bytes).sum();
  }

  /** Frees every block. More may be asked for afterwards. */
  @Override
  public void close() {
    try (Cleanup cleanup = new Cleanup()) {
      device.values().forEach(block -> cleanup.add(block::free));
      host.values().forEach(block -> cleanup.add(block::free));
      device.clear();
      host.clear();
    }
  }
}
