package orl.internal.tracks.input;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.SceneFiles;

/** Finds a scene's photo and mask. */
public final class Pictures {
  /** Scene names come from the data. Only one that is a plain file name may enter a path. */
  private static final Pattern PLAIN = Pattern.compile("[^./\\\\:\\p{Cntrl}][^/\\\\:\\p{Cntrl}]*");

  private static final Pattern VIDEO = Pattern.compile("(.+)_([0-9]+)");

  private Pictures() {}

  /** Looks in {@code --scenes}, then in {@code beside}, which may be null. */
  public static SceneFiles find(String scene, Path beside, ReadOptions options) {
    List<Path> folders = new ArrayList<>();
    List<Path> masks = new ArrayList<>();
    try {
      if (PLAIN.matcher(scene).matches()) {
        Matcher video = VIDEO.matcher(scene);
        if (video.matches()) {
          options
              .photos()
              .ifPresent(
                  root ->
                      folders.add(root.resolve(video.group(1)).resolve("video" + video.group(2))));
        }
        options.photos().ifPresent(root -> folders.add(root.resolve(scene)));
        options.masks().ifPresent(root -> masks.add(root.resolve(scene + "_mask.png")));
      }
    } catch (InvalidPathException notAFileName) {
      folders.clear();
    }
    if (beside != null) {
      folders.add(beside);
    }
    List<Path> photos = new ArrayList<>();
    for (Path folder : folders) {
      photos.add(folder.resolve("reference.jpg"));
      photos.add(folder.resolve("reference.png"));
    }
    return new SceneFiles(first(photos), first(masks));
  }

  private static Path first(List<Path> files) {
    return files.stream().filter(Files::isRegularFile).findFirst().orElse(null);
  }
}
