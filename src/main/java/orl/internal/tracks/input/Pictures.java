package orl.internal.tracks.input;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.SceneFiles;
import orl.internal.tracks.ground.GroundMapping;

/** Finds a scene's photo and mask. */
public final class Pictures {
  /** Scene names come from the data. Only one that is a plain file name may enter a path. */
  private static final Pattern PLAIN = Pattern.compile("[^./\\\\:\\p{Cntrl}][^/\\\\:\\p{Cntrl}]*");

  private Pictures() {}

  /**
   * Looks in {@code --scenes}, then in {@code beside}, which may be null. A photo does not line up
   * with positions that were mapped to the ground.
   */
  public static SceneFiles find(
      String scene, Path beside, GroundMapping ground, ReadOptions options) {
    if (!ground.equals(GroundMapping.NONE)) {
      return SceneFiles.NONE;
    }
    List<String> folders = List.of(scene.replaceFirst("^(.+)_([0-9]+)$", "$1/video$2"), scene);
    Stream<Path> photos =
        Stream.concat(
                folders.stream().flatMap(folder -> below(options.photos(), scene, folder)),
                Stream.ofNullable(beside))
            .flatMap(folder -> Stream.of("reference.jpg", "reference.png").map(folder::resolve));
    return new SceneFiles(first(photos), first(below(options.masks(), scene, scene + "_mask.png")));
  }

  private static Stream<Path> below(Optional<Path> root, String scene, String name) {
    try {
      return root.filter(any -> PLAIN.matcher(scene).matches()).map(r -> r.resolve(name)).stream();
    } catch (InvalidPathException notAFileName) {
      return Stream.empty();
    }
  }

  private static Path first(Stream<Path> files) {
    return files.filter(Files::isRegularFile).findFirst().orElse(null);
  }
}
