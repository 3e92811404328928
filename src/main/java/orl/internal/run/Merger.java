package orl.internal.run;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Progress;
import orl.internal.support.StageTimer;

/** Joins the shards of a run into the result that it would have had unsharded. */
public final class Merger {
  private Merger() {}

  public static Results merge(List<Path> folders, Path into, Progress progress) {
    ShardFile first = ShardFile.read(folders.get(0));
    RunDescription run = first.run();
    Map<Integer, Path> found = new HashMap<>();
    StageTimer timer = new StageTimer();
    for (Path folder : folders) {
      ShardFile file = ShardFile.read(folder);
      List<String> differences =
          new ArrayList<>(
              file.fingerprint().equals(first.fingerprint())
                  ? List.of()
                  : run.differences(file.run()));
      if (file.shard().count() != first.shard().count()) {
        differences.add("the number of shards");
      }
      if (!differences.isEmpty()) {
        throw new BadInputException(
            folders.get(0)
                + " and "
                + folder
                + " are shards of different runs: they differ in "
                + String.join(", ", differences));
      }
      Path twin = found.put(file.shard().index(), folder);
      if (twin != null) {
        throw new BadInputException(twin + " and " + folder + " are both shard " + file.shard());
      }
      file.timings().forEach(timer::add);
    }
    int count = first.shard().count();
    List<String> missing =
        IntStream.range(0, count)
            .filter(i -> !found.containsKey(i))
            .mapToObj(i -> i + "/" + count)
            .toList();
    if (!missing.isEmpty()) {
      throw new BadInputException(
          "missing "
              + Decimals.count(missing.size(), "shard")
              + ": "
              + String.join(", ", missing.subList(0, Math.min(20, missing.size()))));
    }
    Map<CheckpointFile, BatchResult> parts = new LinkedHashMap<>();
    for (int batch = 0; batch < run.plan().batches(); batch++) {
      CheckpointFile file = CheckpointFile.in(found.get(batch % count), first.fingerprint(), batch);
      parts.put(
          file,
          file.read()
              .orElseThrow(
                  () ->
                      new BadInputException(
                          file.path()
                              + " is missing or damaged; run shard "
                              + file.index() % count
                              + "/"
                              + count
                              + " again")));
    }
    JsonObject machine = new JsonObject();
    machine.addProperty("merged_shards", count);
    try (OutputFolder out = new OutputFolder(into, run.settings().keepsForecasts())) {
      out.checkHolds(Optional.empty());
      return new ResultWriter(run, parts, out, progress).publish("", machine, timer).orElseThrow();
    }
  }
}
