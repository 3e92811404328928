package orl.internal.method.live;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import orl.internal.experts.ExpertPaths;

/** The model's bundle in one scene, asked for paths without waiting for them. All is in pixels. */
@FunctionalInterface
public interface PathQueries {
  /**
   * Asks for the paths of one walk from {@code frame} on.
   *
   * @param past {@code [coordinate][sample]}, up to that frame
   */
  @SuppressWarnings("ArrayRecordComponent") // Never written to.
  record Query(String track, long frame, double[][] past, double pixelsPerMetre) {}

  /** The answers come in the order of the queries. */
  CompletableFuture<List<ExpertPaths>> ask(List<Query> queries);
}
