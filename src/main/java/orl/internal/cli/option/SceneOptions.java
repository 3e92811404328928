package orl.internal.cli.option;

import java.util.ArrayList;
import java.util.List;
import orl.internal.sdd.Split;
import orl.internal.support.BadInputException;
import orl.internal.tracks.input.Dataset;
import picocli.CommandLine.Option;

/** The flags that choose scenes. */
public final class SceneOptions {
  @Option(
      names = "--split",
      paramLabel = "NAME",
      description = "Which of SDD's videos to use: ${COMPLETION-CANDIDATES} (default: all).")
  public Split split = Split.ALL;

  @Option(
      names = "--scene",
      paramLabel = "NAME",
      description = "Use this scene only. May be repeated.")
  public List<String> names = new ArrayList<>();

  public boolean keeps(String scene) {
    return split.has(scene) && (names.isEmpty() || names.contains(scene));
  }

  /** Returns {@code data}, unless it lacks a scene that was asked for. */
  public Dataset check(Dataset data) {
    for (String scene : names) {
      if (data.videos().stream().noneMatch(video -> video.name().equals(scene))) {
        throw new BadInputException("--scene " + scene + " is not among the scenes in use");
      }
    }
    return data;
  }
}
