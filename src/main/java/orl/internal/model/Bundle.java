package orl.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import orl.internal.support.BadInputException;

/** A model's folder, checked against its {@code bundle.json}. Opening one loads no DJL class. */
public final class Bundle {
  private static final int VERSION = 1;
  private static final String MANIFEST = "bundle.json";
  private static final String SCRIPT = "model.pt";
  private static final String MOTION = "motion.bin";
  private static final int MAX_MANIFEST_BYTES = 1 << 24;

  private final Path folder;
  private final String hash;
  private final String name;
  private final double sampleRate;
  private final int pastSamples;
  private final int futureSamples;
  private final int paths;
  private final int batch;
  private final int gpuBatch;
  private final int noise;
  private final int reduction;
  private final int classes;
  private final Set<String> trainedOn;
  private final boolean hasMotion;

  private Bundle(Path folder, Manifest manifest) throws IOException {
    this.folder = folder;
    hash = sha256(folder.resolve(MANIFEST));
    name = manifest.text("name");
    sampleRate = manifest.positive("sample_rate_hz");
    pastSamples = manifest.count("past_samples", 1000);
    futureSamples = manifest.count("future_samples", 10_000);
    paths = manifest.count("paths", 1000);
    Manifest inputs = manifest.object("inputs");
    batch = inputs.count("batch", 1024);
    gpuBatch = inputs.has("gpu_batch") ? inputs.count("gpu_batch", 1024) : batch;
    noise = inputs.count("noise", 100_000);
    reduction = inputs.count("image_reduction", 64);
    classes = inputs.texts("classes").size();
    Set<String> videos = new TreeSet<>(manifest.texts("trained_on"));
    videos.addAll(manifest.texts("validated_on"));
    trainedOn = Collections.unmodifiableSet(videos);
    Manifest files = manifest.object("sha256");
    verify(SCRIPT, files);
    hasMotion = files.has(MOTION);
    if (hasMotion) {
      verify(MOTION, files);
    }
  }

  /**
   * Reads the manifest and checks every file's hash.
   *
   * @throws BadInputException if the bundle is missing, damaged or too new
   */
  public static Bundle open(Path folder) {
    Path file = folder.resolve(MANIFEST);
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(folder + " is not a model bundle: it has no " + MANIFEST);
    }
    try (InputStream in = Files.newInputStream(file)) {
      Manifest manifest =
          Manifest.parse(file, new String(in.readNBytes(MAX_MANIFEST_BYTES), UTF_8));
      int version = manifest.count("format_version", Integer.MAX_VALUE);
      if (version > VERSION) {
        throw new BadInputException(
            "%s has format version %d, but this orl reads version %d; upgrade orl"
                .formatted(file, version, VERSION));
      }
      return new Bundle(folder, manifest);
    } catch (IOException e) {
      throw new BadInputException("cannot read the model bundle " + folder + ": " + e, e);
    }
  }

  private void verify(String fileName, Manifest hashes) throws IOException {
    Path file = folder.resolve(fileName);
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(folder + " is damaged: " + fileName + " is missing");
    }
    if (!sha256(file).equals(hashes.text(fileName))) {
      throw new BadInputException(file + " is damaged: its hash is not the one in " + MANIFEST);
    }
  }

  static String sha256(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      new DigestInputStream(in, digest).transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }

  public String name() {
    return name;
  }

  /** The SHA-256 of the manifest, which holds the hashes of the other files. */
  public String hash() {
    return hash;
  }

  /** Samples a second, in pasts and in paths. */
  public double sampleRate() {
    return sampleRate;
  }

  public int pastSamples() {
    return pastSamples;
  }

  public int futureSamples() {
    return futureSamples;
  }

  public int paths() {
    return paths;
  }

  /** The videos that weights were fitted to or settings chosen on, named like {@code hyang_4}. */
  public Set<String> trainedOn() {
    return trainedOn;
  }

  /** The weights of {@link orl.internal.motion.MotionHead}, if the bundle has them. */
  public Optional<Path> motionFile() {
    return hasMotion ? Optional.of(folder.resolve(MOTION)) : Optional.empty();
  }

  Path scriptFile() {
    return folder.resolve(SCRIPT);
  }

  /** Walks in each call of the script. */
  int batch(boolean onGpu) {
    return onGpu ? gpuBatch : batch;
  }

  /** Uniform random numbers that the script takes for each walk. */
  int noise() {
    return noise;
  }

  /** The side of the blocks of pixels over which images are averaged for the script. */
  int reduction() {
    return reduction;
  }

  int classes() {
    return classes;
  }
}
