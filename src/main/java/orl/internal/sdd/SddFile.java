package orl.internal.sdd;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import orl.internal.download.RemoteFile;
import orl.internal.io.Hashes;
import orl.internal.io.Resources;

/**
 * One of the Stanford Drone Dataset's files, as the OpenTraj repository holds it.
 *
 * @param path such as {@code hyang/video0/annotations.txt}
 * @param hash git's SHA-1 of it as a blob
 */
public record SddFile(String path, String hash) implements RemoteFile {
  public static final String SOURCE =
      "https://raw.githubusercontent.com/crowdbotp/OpenTraj/97ec1d5e1b579f26febeaa9083705952deac338a/datasets/SDD/";
  public static final String LICENCE =
      "The Stanford Drone Dataset is by Robicquet, Sadeghian, Alahi and Savarese (ECCV 2016), under"
          + " CC BY-NC-SA 3.0: credit them, use it non-commercially, and share alike. This copy is"
          + " OpenTraj's (Amirian et al.).";

  /** The annotations and the photo of each of the 60 videos. */
  public static List<SddFile> all() {
    return Resources.text("sdd-files.txt")
        .lines()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split(" ", 3))
        .flatMap(
            cells ->
                Stream.of(
                    new SddFile(cells[0] + "/annotations.txt", cells[1]),
                    new SddFile(cells[0] + "/reference.jpg", cells[2])))
        .toList();
  }

  @Override
  public String hashOf(Path file) throws IOException {
    return Hashes.gitBlob(file);
  }

  @Override
  public long mostBytes() {
    return 256L << 20;
  }

  /** Such as {@code hyang_0}. */
  public String video() {
    return path.substring(0, path.lastIndexOf('/')).replace("/video", "_");
  }
}
