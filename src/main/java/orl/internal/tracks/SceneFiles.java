package orl.internal.tracks;

import java.nio.file.Path;

/**
 * What is known of a video's scene. Either may be null; where both are given, the mask is used.
 *
 * @param photo a picture in the tracks' pixels
 * @param mask an image of the same size whose values are the bundle's class numbers
 */
public record SceneFiles(Path photo, Path mask) {
  public static final SceneFiles NONE = new SceneFiles(null, null);
}
