package orl.internal.engine.cuda.compile;

import static jcuda.driver.JCudaDriver.cuModuleGetFunction;
import static jcuda.driver.JCudaDriver.cuModuleLoadData;
import static jcuda.driver.JCudaDriver.cuModuleUnload;
import static orl.internal.engine.cuda.driver.Context.check;

import java.util.HashMap;
import java.util.Map;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import orl.internal.engine.cuda.driver.Cleanup;
import orl.internal.engine.cuda.driver.Kernel;

/** The programs loaded in one context. Each is compiled when a kernel of it is first asked for. */
public final class LoadedPrograms implements AutoCloseable {

  private final int capability;
  private final Map<Program, CUmodule> modules = new HashMap<>();
  private final Cleanup cleanup = new Cleanup();

  public LoadedPrograms(int capability) {
    this.capability = capability;
  }

  public Kernel get(Program program, String name) {
    CUmodule module = modules.computeIfAbsent(program, this::load);
    CUfunction handle = new CUfunction();
    check("cuModuleGetFunction", cuModuleGetFunction(handle, module, name));
    return new Kernel(name, handle);
  }

  private CUmodule load(Program program) {
    CUmodule module = new CUmodule();
    check("cuModuleLoadData", cuModuleLoadData(module, Nvrtc.compile(program, capability).image()));
    cleanup.add(() -> check("cuModuleUnload", cuModuleUnload(module)));
    return module;
  }

  @Override
  public void close() {
    modules.clear();
    cleanup.close();
  }
}
