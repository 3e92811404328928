package orl.internal.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * Looks for the driver where Linux's loader would. Trying to load it costs a tenth of a second and
 * leaves JCuda's library in the temporary folder, which a machine with no GPU should be spared.
 */
public final class NvidiaDriverSearch {
  private static final String DRIVER = "libcuda.so";
  private static final String SYSTEM_FOLDERS = "/usr/lib:/usr/lib64:/usr/lib/x86_64-linux-gnu";

  private NvidiaDriverSearch() {}

  /** Whether the driver is certainly absent. In any doubt, and on other systems, false. */
  public static boolean isHopeless() {
    String folders = System.getenv().getOrDefault("LD_LIBRARY_PATH", "") + ":" + SYSTEM_FOLDERS;
    for (String folder : folders.split(":", -1)) {
      if (new File(folder.isEmpty() ? "." : folder, DRIVER + ".1").exists()) {
        return false;
      }
    }
    return lacksDriver("/etc/ld.so.cache") && lacksDriver("/proc/self/maps");
  }

  private static boolean lacksDriver(String listing) {
    try (InputStream in = new FileInputStream(listing)) {
      return !new String(in.readAllBytes(), ISO_8859_1).contains(DRIVER);
    } catch (IOException unknown) {
      return false;
    }
  }
}
