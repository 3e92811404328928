package orl.internal.engine.cuda.compile;

import static jcuda.driver.JCudaDriver.cuModuleGetFunction;
import static jcuda.driver.JCudaDriver.cuModuleLoadData;
import static jcuda.driver.JCudaDriver.cuModuleUnload;
import static orl.internal.engine.cuda.driver.Context.check;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.CUresult;
import orl.internal.engine.cuda.driver.Cleanup;
import orl.internal.engine.cuda.driver.Device;
import orl.internal.engine.cuda.driver.Kernel;

/** The programs loaded in one context. Each is compiled when a kernel of it is first asked for. */
public final class LoadedPrograms implements AutoCloseable {

  private final int capability;
  private final Optional<KernelCache> cache;
  private final Map<Program, CUmodule> modules = new HashMap<>();
  private final Cleanup cleanup = new Cleanup();

  /** Compiled programs are kept below {@code cacheRoot}, if there is one. */
  public LoadedPrograms(Device device, Optional<Path> cacheRoot) {
    capability = device.capability();
    cache = cacheRoot.map(root -> new KernelCache(root, device));
  }

  public Kernel get(Program program, String name) {
    CUmodule module = modules.computeIfAbsent(program, this::load);
    CUfunction handle = new CUfunction();
    check("cuModuleGetFunction", cuModuleGetFunction(handle, module, name));
    return new Kernel(name, handle);
  }

  private CUmodule load(Program program) {
    CUmodule module = new CUmodule();
    Optional<byte[]> kept = cache.flatMap(it -> it.read(program));
    if (kept.isEmpty() || cuModuleLoadData(module, kept.get()) != CUresult.CUDA_SUCCESS) {
      byte[] image = Nvrtc.compile(program, capability).image();
      check("cuModuleLoadData", cuModuleLoadData(module, image));
      cache.ifPresent(it -> it.write(program, image));
    }
    cleanup.add(() -> check("cuModuleUnload", cuModuleUnload(module)));
    return module;
  }

  @Override
  public void close() {
    modules.clear();
    cleanup.close();
  }
}
