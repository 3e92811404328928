package orl.internal.engine.cpu;

import orl.internal.engine.Engine;
import orl.testing.EngineContract;

class ScalarEngineTest extends EngineContract {
  @Override
  protected Engine open() {
    return new CpuEngine(2, false);
  }
}
