package orl.internal.engine.cuda.pass;

import java.util.List;
import orl.internal.engine.cuda.driver.Address;

/** A pass in device memory. */
public record DevicePass(
    Pass pass, Address upload, Address advice, Address corrected, Address download) {
  /** The kernel arguments {@code table, episodes}. */
  public List<Object> table() {
    return List.of(upload, pass.jobs().size());
  }

  /** The kernel arguments {@code given, advice, corrected}. */
  public List<Address> paths() {
    PassLayout layout = pass.layout();
    Address given =
        layout.resident().map(ResidentPaths.Block::start).orElse(upload.plus(layout.tableBytes()));
    return List.of(given, advice, corrected);
  }

  public int horizon() {
    return pass.layout().task().horizon();
  }

  public EpisodeTotals totals() {
    return pass.layout().totals();
  }
}
