package orl.internal.stream;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import orl.internal.io.Failures;
import orl.internal.io.OwnFile;
import orl.internal.method.Method;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.StateCodec;
import orl.internal.motion.HeadWeights;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;

/**
 * A state file: what each live method has learned of each scene, with its live walks. It is, as
 * {@link StateCodec} writes them: a signature, the version, the settings, the sections, a CRC-32.
 */
public final class SiteState {
  public static final int VERSION = 1;
  private static final String SIGNATURE = "orl site state";

  private static final String RATE = "samples a second";
  private static final String FRAME_STEP = "frame step";
  private static final String LEARNED_FROM = "learned from";

  private final Path source;
  private final Map<String, String> settings;

  /** By scene and method. */
  private final Map<String, Map<String, byte[]>> scenes = new TreeMap<>();

  private SiteState(Path source, Map<String, String> settings) {
    this.source = source;
    this.settings = settings;
  }

  /** One that has nothing yet. It can be loaded only under the same settings. */
  public static SiteState empty(
      LiveSettings live, int maxGap, double scale, Optional<HeadWeights> head, boolean paths) {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("horizon in steps", Integer.toString(live.horizon()));
    settings.put(RATE, Decimals.brief(live.stepsPerSecond()));
    settings.put(FRAME_STEP, Long.toString(live.frameStep()));
    settings.put("pixels in a unit", Decimals.brief(scale));
    settings.put("longest gap in steps", Integer.toString(maxGap));
    settings.put("coverage", Decimals.brief(live.coverage()));
    settings.put("whole path", live.horizons() > 1 ? "on" : "off");
    settings.put(
        "pretrained weights",
        head.map(weights -> weights.sha256().substring(0, 12)).orElse("none"));
    settings.put("offline paths", paths ? "given" : "none");
    return new SiteState(null, settings);
  }

  /** The frame numbers a second with which a file was saved. */
  public static double fpsOf(Path file) {
    Map<String, String> saved = parse(file).settings;
    return Double.parseDouble(saved.get(RATE)) * Double.parseDouble(saved.get(FRAME_STEP));
  }

  private static SiteState parse(Path file) {
    byte[] content;
    try {
      if (!OwnFile.head(file.toRealPath()).orElse("").contains(SIGNATURE)) {
        throw new BadInputException(file + " is not a state that orl saved");
      }
      content = Files.readAllBytes(file);
    } catch (IOException e) {
      throw Failures.unreadable(file, e);
    }
    SiteState read = new SiteState(file, new LinkedHashMap<>());
    try {
      int end = content.length - Long.BYTES;
      if (ByteBuffer.wrap(content).getLong(end) != checksum(content, end)) {
        throw new BufferUnderflowException();
      }
      StateCodec.load(Arrays.copyOf(content, end), read::transfer);
    } catch (BufferUnderflowException e) {
      throw read.damaged(e);
    }
    return read;
  }

  /** Reads a file that was saved with this one's settings. */
  public SiteState read(Path file) {
    SiteState read = parse(file);
    settings.forEach(
        (name, value) -> {
          if (!value.equals(read.settings.get(name))) {
            throw new BadInputException(
                file
                    + " was saved with other settings: "
                    + name
                    + " "
                    + read.settings.get(name)
                    + ", and now "
                    + value
                    + "; use the same ones, or start without it");
          }
        });
    return read;
  }

  private BadInputException damaged(RuntimeException cause) {
    return new BadInputException(
        source + " is damaged or cut short; use an earlier copy, or start without it", cause);
  }

  private static long checksum(byte[] content, int length) {
    CRC32 checksum = new CRC32();
    checksum.update(content, 0, length);
    return checksum.getValue();
  }

  private void transfer(StateCodec state) {
    state.text(SIGNATURE);
    long version = state.whole(VERSION);
    if (version != VERSION) {
      throw new BadInputException(
          source
              + " has format version "
              + version
              + ", but this orl reads version "
              + VERSION
              + "; upgrade orl");
    }
    state.map(settings, () -> "", state::text);
    state.map(
        scenes,
        TreeMap::new,
        methods -> {
          state.map(methods, () -> new byte[0], state::bytes);
          return methods;
        });
  }

  /**
   * Loads a scene's state into {@code live}, and returns whether there was one. A name that is
   * empty stands for any, if the state has just one scene and this one may be {@code alone} too.
   */
  public synchronized boolean restore(String scene, boolean alone, Method method, LiveScene live) {
    if (alone
        && scenes.size() == 1
        && !scenes.containsKey(scene)
        && (scene.isEmpty() || scenes.containsKey(""))) {
      scenes.put(scene, scenes.remove(scenes.keySet().iterator().next()));
    }
    byte[] saved = scenes.getOrDefault(scene, Map.of()).get(method.name());
    try {
      if (saved != null) {
        StateCodec.load(saved, live::transfer);
      }
    } catch (BufferUnderflowException e) {
      throw damaged(e);
    }
    return saved != null;
  }

  /**
   * Notes that files with these hashes are being learned from, and tells whether any was before.
   */
  public synchronized boolean learnsAgain(List<String> hashes) {
    String before = settings.getOrDefault(LEARNED_FROM, "");
    String now =
        hashes.stream().map(hash -> hash.substring(0, 16) + " ").collect(Collectors.joining())
            + before;
    settings.put(LEARNED_FROM, now.substring(0, Math.min(now.length(), 100_000)));
    return hashes.stream().anyMatch(hash -> before.contains(hash.substring(0, 16)));
  }

  /** Refuses a state in which no scene has this method's learning. */
  public synchronized void checkHas(Method method) {
    if (!scenes.isEmpty()
        && scenes.values().stream().noneMatch(methods -> methods.containsKey(method.name()))) {
      throw new BadInputException(
          source
              + " holds the state of "
              + String.join(", ", scenes.values().iterator().next().keySet())
              + ", and not of "
              + method.name());
    }
  }

  /** Takes a copy of a scene as it is now. */
  public void keep(String scene, Method method, LiveScene live) {
    byte[] saved = StateCodec.save(live::transfer);
    synchronized (this) {
      scenes.computeIfAbsent(scene, name -> new TreeMap<>()).put(method.name(), saved);
    }
  }

  synchronized void forget(String scene) {
    scenes.remove(scene);
  }

  /** Refuses a path that holds something else. Call it before the work starts. */
  public static OwnFile claim(Path file) {
    return new OwnFile(file, SIGNATURE).claim();
  }

  /** Replaces the file whole or not at all. */
  public synchronized void write(Path file) {
    byte[] content = StateCodec.save(this::transfer);
    claim(file)
        .write(
            out -> {
              out.write(content);
              new DataOutputStream(out).writeLong(checksum(content, content.length));
            });
  }
}
