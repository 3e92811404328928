package orl.internal.motion;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import orl.internal.io.Failures;
import orl.internal.io.Hashes;
import orl.internal.io.Resources;
import orl.internal.support.UnavailableException;

/** A motion head with the hash of its file, by which results and saved states name it. */
public record HeadWeights(MotionHead head, String sha256) {
  /** Enough of the hash to tell weights apart. */
  public String shortHash() {
    return sha256.substring(0, 12);
  }

  public static HeadWeights read(Path file) {
    try {
      return of(Files.readAllBytes(file), file.toString());
    } catch (IOException e) {
      throw Failures.unreadable(file, e);
    }
  }

  /** Those of the shipped bundle, which the jar carries for use without a bundle. */
  public static HeadWeights builtIn() {
    if (HeadWeights.class.getResource("/orl/motion.bin") == null) {
      throw new UnavailableException(
          "this jar has no pretrained weights; call pretrained(false), or give --no-pretrained");
    }
    return of(Resources.bytes("motion.bin"), "the built-in motion head");
  }

  private static HeadWeights of(byte[] content, String name) {
    MessageDigest digest = Hashes.sha256();
    digest.update(content);
    return new HeadWeights(MotionHead.read(content, name), Hashes.hex(digest));
  }
}
