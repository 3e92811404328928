package orl.internal.download;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import orl.internal.io.Failures;
import orl.internal.support.BadInputException;
import orl.internal.support.UnavailableException;
import orl.internal.support.UserFolders;

/**
 * Unpacks the native libraries of PyTorch's and NVIDIA's wheels, and their licences. They keep the
 * places that pip would give them, because that is where they look for each other.
 */
public final class CudaInstaller {
  private static final Pattern LIBRARY =
      Pattern.compile("(\\w+/)+lib/lib[\\w+-][\\w.+-]*\\.so(\\.\\d+)*");

  private static final Pattern LICENCE =
      Pattern.compile("(?i)\\w[\\w.+-]*\\.dist-info/(licenses/)?(license|notice)(\\.\\w+)?");

  /** DJL would load these, and they serve only Python and PyTorch's own tests. */
  private static final Pattern UNWANTED =
      Pattern.compile("torch/lib/.*(python|shm|test|backend|aoti_custom_ops).*");

  private CudaInstaller() {}

  /**
   * Fills {@code folder}, which appears only once it is whole. Wheels wait beside it, so a run that
   * was cut off goes on from there.
   */
  public static void install(List<Wheel> wheels, Downloader downloader, Path folder) {
    if (Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
      throw new BadInputException(
          folder + " exists, and is not a whole installation; move it away");
    }
    Path work = folder.resolveSibling(folder.getFileName() + ".download");
    downloader.fetch(wheels, work);
    try {
      Path unpacked = work.resolve("unpacked");
      for (int i = 0; i < wheels.size(); i++) {
        downloader.progress().advance("wheels unpacked", i, wheels.size());
        unpack(work.resolve(wheels.get(i).path()), unpacked);
      }
      downloader.progress().advance("wheels unpacked", wheels.size(), wheels.size());
      if (!UserFolders.holdsCuda(unpacked)) {
        throw new UnavailableException("the wheels in " + work + " hold no CUDA build of libtorch");
      }
      Files.move(unpacked, folder, StandardCopyOption.ATOMIC_MOVE);
      for (Wheel wheel : wheels) {
        Files.delete(work.resolve(wheel.path()));
      }
      Files.deleteIfExists(work.resolve(Downloader.LOCK));
      work.toFile().delete();
    } catch (IOException e) {
      throw new UnavailableException("cannot fill " + folder + ": " + Failures.reason(e), e);
    }
  }

  private static void unpack(Path wheel, Path folder) throws IOException {
    try (ZipFile zip = new ZipFile(wheel.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = entry.getName();
        if (LICENCE.matcher(name).matches()
            || (LIBRARY.matcher(name).matches() && !UNWANTED.matcher(name).matches())) {
          Path file = folder.resolve(name);
          Files.createDirectories(file.getParent());
          try (InputStream in = zip.getInputStream(entry)) {
            Files.copy(in, file, StandardCopyOption.REPLACE_EXISTING);
          }
        }
      }
    }
  }
}
