package orl.internal.download;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;

/** A file that {@link Downloader} can get and check. */
public interface RemoteFile {
  /** Its name, below the folder that it is saved in. */
  String path();

  /** What {@link #hashOf} gives for the right content. */
  String hash();

  String hashOf(Path file) throws IOException;

  /** More than it can have, so that a server that never stops does not fill the disk. */
  long mostBytes();

  /** Where it is, given the downloader's source. */
  default URI address(URI source) {
    return source.resolve(path());
  }
}
