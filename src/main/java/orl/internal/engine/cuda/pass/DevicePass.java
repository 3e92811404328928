package orl.internal.engine.cuda.pass;

import java.util.List;
import orl.internal.engine.cuda.driver.Address;

/** A pass in device memory. */
public record DevicePass(Pass pass, Address upload, Address corrected, Address download) {
  /** The kernel arguments {@code table, episodes}. */
  public List<Object> table() {
    return List.of(upload, pass.jobs().size());
  }

  /** The kernel arguments {@code truth, advice, corrected}. */
  public List<Address> paths() {
    return List.of(
        upload.plus(pass.layout().truth()), upload.plus(pass.layout().advice()), corrected);
  }

  public int horizon() {
    return pass.layout().task().horizon();
  }

  public EpisodeTotals totals() {
    return pass.layout().totals();
  }
}
