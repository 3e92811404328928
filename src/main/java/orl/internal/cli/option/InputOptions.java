package orl.internal.cli.option;

import java.nio.file.Path;
import java.util.Optional;
import orl.internal.experts.ExpertCache;
import orl.internal.support.UserFolders;
import orl.internal.tracks.ReadOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that choose tracks and their experts. */
public final class InputOptions {
  @Mixin public SceneOptions scenes;

  @Mixin public TableOptions table;

  @Mixin public ExpertOptions experts;

  @Option(names = "--no-scene", description = "Show the model no photo or mask.")
  public boolean blind;

  @Option(
      names = "--cache",
      paramLabel = "DIR",
      description =
          "Where the model's paths and compiled GPU kernels are kept (default: $ORL_CACHE, or"
              + " ~/.cache/orl).")
  private Optional<Path> cache = Optional.empty();

  @Option(names = "--no-cache", description = "Neither read nor write that cache.")
  private boolean uncached;

  /** Empty with {@code --no-cache}. */
  Optional<Path> cacheFolder() {
    return uncached ? Optional.empty() : Optional.of(cache.orElseGet(UserFolders::cache));
  }

  /** Whether a run is sure to need the model, as no earlier one can have left its paths. */
  public boolean mustRunModel(WeightOptions weights) {
    return experts.runsModel(weights) && cacheFolder().filter(ExpertCache::existsIn).isEmpty();
  }

  public ReadOptions read() {
    return table.read(scenes::keeps);
  }
}
