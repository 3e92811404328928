package orl.internal.run;

import java.util.List;
import orl.internal.score.SceneDigest;
import orl.internal.score.Tally;

/**
 * One batch's results.
 *
 * @param detailed the places among the scores of the episodes whose details were kept
 * @param digest that of the report's scene, in the first of its batches; otherwise null
 */
record BatchResult(
    int formatVersion,
    String fingerprint,
    int index,
    Tally tally,
    List<Integer> detailed,
    SceneDigest digest) {
  static final int VERSION = 3;
}
