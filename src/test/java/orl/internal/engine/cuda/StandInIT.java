package orl.internal.engine.cuda;

import static jcuda.driver.JCudaDriver.cuMemFree;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import jcuda.Pointer;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.internal.engine.cuda.compile.LoadedPrograms;
import orl.internal.engine.cuda.compile.Nvrtc;
import orl.internal.engine.cuda.compile.Program;
import orl.internal.engine.cuda.driver.Address;
import orl.internal.engine.cuda.driver.Blas;
import orl.internal.engine.cuda.driver.Blas.Matrices;
import orl.internal.engine.cuda.driver.Buffers;
import orl.internal.engine.cuda.driver.CallCounter;
import orl.internal.engine.cuda.driver.Cleanup;
import orl.internal.engine.cuda.driver.Context;
import orl.internal.engine.cuda.driver.CudaFailure;
import orl.internal.engine.cuda.driver.Device;
import orl.internal.engine.cuda.driver.Kernel;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.driver.Stream;

/** The stand-in catches each mistake that the other tests rely on it to catch. */
class StandInIT {
  private static final Program PROBES =
      new Program(
          "probes.cu",
          """
          extern "C" __global__ void __launch_bounds__(64) put(double* to, long long at, double value) {
            to[at] = value;
          }
          extern "C" __global__ void get(double* from, long long at) { from[0] = from[at]; }
          extern "C" __global__ void local(double* to, long long at) {
            double own[4] = {};
            own[at] = 1;
            to[0] = own[0];
          }
          extern "C" __global__ void queue(double* line) { line[int(++line[0])] = threadIdx.x; }
          extern "C" __global__ void rounded(double* to, double x) {
            to[0] = rsqrt(x / x);
            to[1] = x * x - 1;
          }
          """,
          List.of());
  private static final int VALUES = 64;
  private static final int BYTES = VALUES * Double.BYTES;

  private final Cleanup cleanup = new Cleanup();
  private final Buffers buffers = new Buffers();
  private LoadedPrograms kernels;
  private Context context;
  private Stream stream;
  private Address memory;

  @BeforeEach
  void open() {
    StandIn.load();
    kernels = new LoadedPrograms(Device.find(0), Optional.empty());
    context = new Context(Device.find(0));
    context.run(
        () -> {
          cleanup.add(kernels::close);
          cleanup.add(buffers::close);
          stream = new Stream(new CallCounter());
          cleanup.add(stream::close);
          memory = buffers.onDevice("memory", BYTES);
        });
  }

  @AfterEach
  void close() {
    // This also runs after a test that was skipped for want of the stand-in.
    if (context != null) {
      context.run(cleanup::close);
      context.close();
      assertEquals("", StandIn.leaks());
    }
  }

  private Kernel kernel(String name) {
    return kernels.get(PROBES, name);
  }

  private void launch(String name, Object... arguments) {
    stream.launch(kernel(name), 1, 1, List.of(arguments));
  }

  private ByteBuffer download() {
    Pointer host = buffers.onHost("host", BYTES);
    stream.download(host, memory, BYTES);
    stream.synchronize();
    return host.getByteBuffer();
  }

  private void assertRejects(String reason, Runnable mistake) {
    StandIn.reset();
    Runnable andWait =
        () -> {
          mistake.run();
          stream.synchronize();
        };
    assertThrows(CudaFailure.class, () -> context.run(andWait));
    assertTrue(StandIn.misuses().contains(reason), StandIn.misuses());
  }

  @Test
  void poisonsFreshMemoryAndAcceptsItsLastValue() {
    context.run(() -> launch("put", memory, VALUES - 1, 2.5));
    ByteBuffer values = context.call(this::download);
    assertEquals(2.5, values.getDouble(BYTES - Double.BYTES));
    assertTrue(Double.isNaN(values.getDouble(0)) && Float.isNaN(values.getFloat(0)));
    assertEquals("", StandIn.misuses());
  }

  @ParameterizedTest
  @CsvSource({"64", "-1"})
  void rejectsAWriteOutOfBounds(int at) {
    assertRejects("wrote out of bounds", () -> launch("put", memory, at, 1.0));
  }

  @ParameterizedTest
  @CsvSource({"get, 64, read out of bounds", "local, 4, local array"})
  void rejectsOtherAccessOutOfBounds(String kernel, int at, String reason) {
    assertRejects(reason, () -> launch(kernel, memory, at));
  }

  @Test
  void rejectsAMisalignedValue() {
    assertRejects("misaligned", () -> launch("put", memory.plus(4), 0, 1.0));
  }

  @Test
  void rejectsACopyOutOfBoundsOrFromPageableMemory() {
    assertRejects("a copy", () -> stream.upload(memory, buffers.onHost("h", BYTES + 1), BYTES + 1));
    assertRejects("a copy", () -> stream.upload(memory, Pointer.to(Stream.direct(8)), 8));
  }

  @Test
  void rejectsAHostPointerAsADevicePointer() {
    Address host = new Address();
    context.run(() -> assertEquals(0, JCudaDriver.cuMemAllocHost(host, BYTES)));
    cleanup.add(() -> assertEquals(0, JCudaDriver.cuMemFreeHost(host)));
    assertRejects("argument 0 is not a device pointer", () -> launch("put", host, 0, 1.0));
  }

  @Test
  void rejectsMemoryFreedBeforeItsKernelRuns() {
    assertRejects(
        "out of bounds",
        () -> {
          launch("put", memory, 0, 1.0);
          buffers.close();
        });
  }

  @Test
  void rejectsAMissingContext() {
    assertThrows(CudaFailure.class, () -> buffers.onDevice("more", 8));
    assertTrue(StandIn.misuses().contains("no context is current"));
  }

  @Test
  void rejectsAStreamOfAnotherContext() {
    try (Context other = new Context(Device.find(1))) {
      assertRejects("another context", () -> other.run(stream::synchronize));
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1, 0", "1, 65", "1, 2048"})
  void rejectsAnIllegalLaunchSize(int blocks, int threads) {
    assertRejects(
        "launch size",
        () -> stream.launch(kernel("put"), blocks, threads, List.of(memory, 0, 1.0)));
  }

  @Test
  void rejectsArgumentsThatDifferFromTheParameterList() {
    assertRejects("takes 24 bytes of arguments, not 16", () -> launch("put", memory, 0));
    assertRejects("takes 24 bytes of arguments, not 32", () -> launch("put", memory, 0, 1.0, 0));
    assertRejects("argument 1 is not an integer", () -> launch("put", memory, 1.0, 1.0));
    assertRejects("argument 2 is not a floating-point number", () -> launch("put", memory, 0, 1));
  }

  @Test
  void refusesWhatItCannotModel() {
    Program barrier =
        new Program("b.cu", "extern \"C\" __global__ void b(int) { __syncthreads(); }", List.of());
    assertTrue(
        assertThrows(CudaFailure.class, () -> Nvrtc.compile(barrier, 86))
            .getMessage()
            .contains("__syncthreads"));
  }

  @Test
  void reportsLeaks() {
    String before = StandIn.leaks();
    Address lost = new Address();
    context.run(() -> assertEquals(0, JCudaDriver.cuMemAlloc(lost, 8)));
    assertEquals(before.lines().count() + 1, StandIn.leaks().lines().count());
    assertTrue(before.contains("stream") && before.contains("context"));
    context.run(() -> assertEquals(0, cuMemFree(lost)));
    context.run(() -> assertNotEquals(0, cuMemFree(lost)));
  }

  @Test
  void shufflesThreads() {
    context.run(
        () -> {
          launch("put", memory, 0, 0.0);
          stream.launch(kernel("queue"), 1, 50, List.of(memory));
        });
    double[] order = new double[50];
    context.call(this::download).asDoubleBuffer().get(1, order);
    double[] sorted = IntStream.range(0, 50).asDoubleStream().toArray();
    assertFalse(Arrays.equals(sorted, order));
    assertTrue(Arrays.equals(sorted, Arrays.stream(order).sorted().toArray()));
  }

  @Test
  void roundsAsACardMay() throws IOException {
    double x = 1 + 0x1p-30;
    context.run(() -> launch("rounded", memory, x));
    ByteBuffer values = context.call(this::download);
    assertEquals(Math.nextUp(1.0), values.getDouble(0));
    boolean canFuse = Files.readString(Path.of("/proc/cpuinfo")).contains(" fma ");
    assertEquals(0x1p-29 + (canFuse ? 0x1p-60 : 0), values.getDouble(Double.BYTES));
  }

  @Test
  void holdsWorkBackUntilTheHostWaits() {
    context.run(
        () -> {
          Pointer host = buffers.onHost("host", BYTES);
          launch("put", memory, 0, 2.5);
          stream.download(host, memory, BYTES);
          assertNotEquals(2.5, host.getByteBuffer().getDouble(0));
          stream.synchronize();
          assertEquals(2.5, host.getByteBuffer().getDouble(0));
        });
  }

  @Test
  void injectsAnErrorOnce() {
    StandIn.inject("cuMemGetInfo_v2", 1, CUresult.CUDA_ERROR_ECC_UNCORRECTABLE);
    context.call(Context::freeMemory);
    Exception failure = assertThrows(CudaFailure.class, () -> context.call(Context::freeMemory));
    assertEquals("cuMemGetInfo failed with CUDA_ERROR_ECC_UNCORRECTABLE", failure.getMessage());
    context.call(Context::freeMemory);
  }

  private Blas blas() {
    Blas blas = new Blas(stream, Precision.FP64);
    cleanup.add(blas::close);
    return blas;
  }

  private Matrices matrices(String name, int rows, int columns) {
    return new Matrices(buffers.onDevice(name, BYTES), rows, columns);
  }

  @Test
  void rejectsInvalidCublasArguments() {
    // x has fewer rows than A has columns, so its leading dimension is too small.
    assertRejects(
        "gemm: an invalid",
        () -> blas().addProduct(matrices("y", 2, 1), matrices("a", 2, 4), matrices("x", 3, 1), 1));
    assertRejects("trsm: an invalid", () -> blas().solve(memory, memory, 2, -1));
    assertRejects(
        "geqrf: an invalid",
        () -> blas().factorize(memory, -1, 2, memory, buffers.onHost("info", 4), 1));
  }

  @Test
  void rejectsACublasBatchOutOfBounds() {
    assertRejects(
        "gemm: a matrix",
        () -> blas().addProduct(matrices("y", 2, 1), matrices("a", 2, 4), matrices("x", 4, 1), 9));
  }

  @Test
  void rejectsCublasPointersThatAreNotOnTheDevice() {
    assertRejects("trsm: a matrix", () -> blas().solve(memory, memory, 2, 1));
  }
}
