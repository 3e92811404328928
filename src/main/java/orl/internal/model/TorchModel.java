package orl.internal.model;

import ai.djl.Device;
import ai.djl.MalformedModelException;
import ai.djl.Model;
import ai.djl.engine.Engine;
import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.engine.PtNDManager;
import ai.djl.pytorch.engine.PtSymbolBlock;
import ai.djl.pytorch.jni.IValue;
import ai.djl.pytorch.jni.IValueUtils;
import ai.djl.util.cuda.CudaUtils;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import orl.internal.motion.SceneMap;
import orl.internal.support.BadInputException;
import orl.internal.support.UnavailableException;
import orl.internal.tracks.SceneFiles;

/**
 * Runs a bundle's TorchScript through DJL, from any number of threads at once. {@code
 * docs/model.md} lists the script's methods.
 */
public final class TorchModel implements AutoCloseable {
  /** How {@link #describeDevices} ends for a libtorch that could use no card. */
  static final String CPU_BUILD = "CPU only (CPU build)";

  private static final String STAY_ON_CPU = "; CUDA_VISIBLE_DEVICES=-1 keeps orl on the CPU";
  private static final Pattern MISSING_LIBRARY =
      Pattern.compile("dlopen|cannot open shared object|undefined symbol");
  private static final Pattern CUDA_ERROR =
      Pattern.compile("CUDA (driver )?error|CUDA out of memory|cuDNN error|NVIDIA driver");

  private final Bundle bundle;
  private final Model model;
  private final int threads;

  private TorchModel(Bundle bundle, Model model, int threads) {
    this.bundle = bundle;
    this.model = model;
    this.threads = threads;
  }

  /**
   * Loads the bundle's script.
   *
   * @param gpu the card to use if DJL has any; -1 for the CPU
   * @param threads how many threads libtorch may use within one call
   * @throws UnavailableException if libtorch does not load
   * @throws BadInputException if the script does not, or there is no such card
   */
  public static TorchModel load(Bundle bundle, int gpu, int threads) {
    if (threads < 1) {
      throw new BadInputException("the model needs at least one thread, not " + threads);
    }
    Engine engine = Libtorch.engine();
    int cards = gpu < 0 ? 0 : engine.getGpuCount();
    if (cards > 0 && gpu >= cards) {
      throw new BadInputException("there is no GPU " + gpu + ": libtorch sees " + cards);
    }
    if (cards == 0) {
      return new TorchModel(bundle, loadOnCpu(engine, bundle), threads);
    }
    try {
      return new TorchModel(bundle, load(engine, bundle, Device.gpu(gpu)), threads);
    } catch (IOException | MalformedModelException | EngineException e) {
      // If the script is at fault, this says so.
      loadOnCpu(engine, bundle).close();
      throw new UnavailableException(
          "the model loads on the CPU, but libtorch cannot start CUDA on GPU "
              + gpu
              + " ("
              + reason(e)
              + "); check nvidia-smi and the libraries of orl install-cuda"
              + STAY_ON_CPU,
          e);
    }
  }

  private static Model loadOnCpu(Engine engine, Bundle bundle) {
    try {
      return load(engine, bundle, Device.cpu());
    } catch (IOException | MalformedModelException | EngineException e) {
      if (MISSING_LIBRARY.matcher(reason(e)).find()) {
        throw new UnavailableException(
            "a library that libtorch needs did not load: " + reason(e), e);
      }
      throw new BadInputException(
          bundle.scriptFile() + " is not TorchScript that libtorch can load: " + reason(e), e);
    }
  }

  private static Model load(Engine engine, Bundle bundle, Device device)
      throws IOException, MalformedModelException {
    Model model = engine.newModel(bundle.name(), device);
    try {
      model.load(bundle.scriptFile(), null, Map.of("mapLocation", "true"));
      return model;
    } catch (IOException | MalformedModelException | EngineException e) {
      model.close();
      throw e;
    }
  }

  /** What to do when the driver sees a card and libtorch does not. */
  public static String cureForNoCard() {
    if (LibtorchChoice.find().isCuda()) {
      return "libtorch for CUDA 12.8 finds no GPU, and needs driver 570 or later";
    }
    return LibtorchChoice.setting(LibtorchChoice.PATH_VARIABLE).isEmpty()
        ? "run: orl install-cuda"
        : LibtorchChoice.PATH_VARIABLE
            + " names a build for the CPU; unset it, and run: orl install-cuda";
  }

  /** One line on libtorch's version and devices, or on why it does not load. */
  public static String describeDevices() {
    try {
      Engine engine = Libtorch.engine();
      int cards = engine.getGpuCount();
      String devices =
          cards > 0
              ? "CPU and " + cards + (cards == 1 ? " GPU" : " GPUs")
              : LibtorchChoice.find().isCuda()
                  ? "CPU only (CUDA build, but it finds no GPU; it needs driver 570 or later)"
                  : CPU_BUILD;
      return "libtorch " + LibtorchChoice.VERSION + ", " + devices;
    } catch (UnavailableException e) {
      return e.getMessage();
    }
  }

  /** Walks in each call of the script: the same for every call, and sized for the device. */
  public int batch() {
    return bundle.batch(model.getNDManager().getDevice().isGpu());
  }

  /** {@code cpu}, or a kind of card such as {@code gpu sm_86}. Each kind rounds in its own way. */
  public String device() {
    Device device = model.getNDManager().getDevice();
    return device.isGpu()
        ? "gpu sm_" + CudaUtils.getComputeCapability(device.getDeviceId())
        : "cpu";
  }

  /**
   * Encodes a video's scene, for all its walks.
   *
   * @throws BadInputException if the image is missing, broken or too large
   */
  public EncodedScene encode(SceneFiles files) {
    NDManager owner = model.getNDManager();
    boolean masked = files.mask() != null;
    if (!masked && files.photo() == null) {
      return new EncodedScene(owner.zeros(new Shape(bundle.classes(), 1, 1)), SceneMap.NONE);
    }
    ImagePlanes image =
        masked
            ? ImagePlanes.ofMask(files.mask(), bundle.reduction(), bundle.classes())
            : ImagePlanes.ofPhoto(files.photo(), bundle.reduction());
    try (NDManager scope = owner.newSubManager()) {
      NDArray input = scope.create(image.values, new Shape(image.count, image.rows, image.columns));
      NDArray classes = call(scope, masked ? "pool" : "segment", input);
      NDArray walkable = call(scope, "walkable", classes);
      SceneMap map =
          SceneMap.of((int) walkable.size(1), (int) walkable.size(0), walkable.toFloatArray());
      classes.attach(owner);
      return new EncodedScene(classes, map);
    }
  }

  /**
   * Forecasts every walk. A walk's paths depend only on its past, its seed and the scene.
   *
   * @param pasts for each walk, x and y of {@link Bundle#pastSamples} samples, oldest first, in the
   *     photo's pixels
   * @return for each walk and path, x and y of the {@link Bundle#futureSamples} that follow
   */
  public double[][][] predict(EncodedScene scene, double[][] pasts, long[] seeds) {
    if (seeds.length != pasts.length) {
      throw new IllegalArgumentException(pasts.length + " pasts, but " + seeds.length + " seeds");
    }
    double[][][] paths = new double[pasts.length][][];
    for (int first = 0; first < pasts.length; first += batch()) {
      int end = Math.min(first + batch(), pasts.length);
      float[] offsets =
          runBatch(
              scene, Arrays.copyOfRange(pasts, first, end), Arrays.copyOfRange(seeds, first, end));
      for (int walk = first; walk < end; walk++) {
        paths[walk] = place(offsets, walk - first, pasts[walk]);
      }
    }
    return paths;
  }

  /**
   * Short batches are filled up: libtorch picks its kernels by shape, and a change in the last bit
   * can move a goal to another cluster.
   */
  private float[] runBatch(EncodedScene scene, double[][] pasts, long[] seeds) {
    int batch = batch();
    int length = 2 * bundle.pastSamples();
    float[] positions = new float[batch * length];
    float[] noise = new float[batch * bundle.noise()];
    boolean anywhere = scene.map().equals(SceneMap.NONE);
    for (int walk = 0; walk < pasts.length; walk++) {
      double[] past = pasts[walk];
      if (past.length != length || !Arrays.stream(past).allMatch(Double::isFinite)) {
        throw new IllegalArgumentException("a past must be " + length + " finite numbers");
      }
      for (int i = 0; i < length; i++) {
        // With no scene only differences count, and far from zero a float would lose them.
        positions[walk * length + i] =
            (float) (past[i] - (anywhere ? past[length - 2 + i % 2] : 0));
      }
      SplittableRandom random = new SplittableRandom(seeds[walk]);
      for (int i = 0; i < bundle.noise(); i++) {
        noise[walk * bundle.noise() + i] = (float) (random.nextLong() >>> 40) * 0x1p-24f;
      }
    }
    try (NDManager scope = model.getNDManager().newSubManager()) {
      NDArray offsets =
          call(
              scope,
              "forward",
              scene.classes(),
              scope.create(positions, new Shape(batch, bundle.pastSamples(), 2)),
              scope.create(noise, new Shape(batch, bundle.noise())));
      Shape promised = new Shape(batch, bundle.paths(), bundle.futureSamples(), 2);
      if (!offsets.getShape().equals(promised)) {
        throw new BadInputException(
            "%s gives paths of shape %s, but its bundle.json promises %s"
                .formatted(bundle.scriptFile(), offsets.getShape(), promised));
      }
      return offsets.toFloatArray();
    }
  }

  /** Turns one walk's offsets into positions. */
  private double[][] place(float[] offsets, int slot, double[] past) {
    double[][] paths = new double[bundle.paths()][2 * bundle.futureSamples()];
    int next = slot * paths.length * paths[0].length;
    for (double[] path : paths) {
      for (int i = 0; i < path.length; i++) {
        path[i] = past[past.length - 2 + i % 2] + offsets[next++];
        if (!Double.isFinite(path[i])) {
          throw new BadInputException(
              "the model " + bundle.name() + " has no finite path for " + Arrays.toString(past));
        }
      }
    }
    return paths;
  }

  private NDArray call(NDManager scope, String method, NDArray... inputs) {
    Libtorch.prepareThread(threads);
    IValue[] arguments =
        Arrays.stream(inputs).map(input -> IValue.from((PtNDArray) input)).toArray(IValue[]::new);
    try (IValue result =
        IValueUtils.runMethod((PtSymbolBlock) model.getBlock(), method, arguments)) {
      return result.toTensor((PtNDManager) scope);
    } catch (EngineException e) {
      throw new UnavailableException(
          "%s failed in %s on %s: %s".formatted(bundle.scriptFile(), method, device(), reason(e))
              + (model.getNDManager().getDevice().isGpu() ? STAY_ON_CPU : ""),
          e);
    } finally {
      Arrays.stream(arguments).forEach(IValue::close);
    }
  }

  /** Libtorch puts a traceback first and the cause last, but follows CUDA's errors with advice. */
  static String reason(Exception e) {
    List<String> lines = String.valueOf(e.getMessage()).strip().lines().toList();
    return lines.stream()
        .filter(CUDA_ERROR.asPredicate().or(MISSING_LIBRARY.asPredicate()))
        .findFirst()
        .orElse(lines.isEmpty() ? "" : lines.get(lines.size() - 1));
  }

  @Override
  public void close() {
    model.close();
  }
}
