package orl.internal.cli.option;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import orl.internal.download.Downloader;
import orl.internal.sdd.SddFile;
import orl.internal.support.BadInputException;
import orl.internal.support.Progress;
import picocli.CommandLine.Option;

/** The flag that says where SDD comes from, and the download itself, which two commands share. */
public final class DownloadOptions {
  @Option(
      names = "--from",
      paramLabel = "URL",
      description =
          "A mirror of the dataset's folder (default: OpenTraj on GitHub, at a pinned commit).")
  public URI source = URI.create(SddFile.SOURCE);

  /** Gets what {@code folder} lacks of the videos that are wanted. */
  public void fetch(Predicate<String> wanted, Path folder, Progress progress) {
    List<SddFile> files = SddFile.all().stream().filter(file -> wanted.test(file.video())).toList();
    if (files.isEmpty()) {
      throw new BadInputException(
          "--split and --scene leave none of SDD's videos, which have names such as hyang_0");
    }
    Downloader downloader =
        new Downloader(source, Duration.ofSeconds(1), Duration.ofSeconds(30), progress);
    progress.note(SddFile.LICENCE);
    int fetched = downloader.fetch(files, folder);
    progress.note(
        folder
            + " has the "
            + files.size()
            + " files, checked against their hashes; "
            + fetched
            + " downloaded now");
  }
}
