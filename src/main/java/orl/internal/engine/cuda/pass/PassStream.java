package orl.internal.engine.cuda.pass;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import jcuda.Pointer;
import orl.internal.engine.Outcome;
import orl.internal.engine.cuda.driver.Address;
import orl.internal.engine.cuda.driver.Blas;
import orl.internal.engine.cuda.driver.Buffers;
import orl.internal.engine.cuda.driver.CallCounter;
import orl.internal.engine.cuda.driver.Cleanup;
import orl.internal.engine.cuda.driver.Event;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.driver.Stream;

/** A stream with memory of its own, which carries one pass at a time. */
public final class PassStream {
  private final Cleanup cleanup;
  private final Buffers buffers = new Buffers();
  private final Stream stream;
  private final Event uploaded;
  private final Event computed;
  private final Event downloaded;
  private final Map<Precision, Blas> handles = new EnumMap<>(Precision.class);

  /** Everything that the stream acquires, now or later, is released by {@code cleanup}. */
  public PassStream(CallCounter counter, Cleanup cleanup) {
    this.cleanup = cleanup;
    cleanup.add(buffers::close);
    stream = new Stream(counter);
    cleanup.add(stream::close);
    uploaded = event();
    computed = event();
    downloaded = event();
  }

  private Event event() {
    Event event = new Event();
    cleanup.add(event::close);
    return event;
  }

  public Stream stream() {
    return stream;
  }

  public Buffers buffers() {
    return buffers;
  }

  /** A handle for each stream, because a handle's workspace serves one stream at a time. */
  public Blas blas(Precision precision) {
    if (!handles.containsKey(precision)) {
      Blas blas = new Blas(stream, precision);
      cleanup.add(blas::close);
      handles.put(precision, blas);
    }
    return handles.get(precision);
  }

  /** Queues the whole pass, and returns without waiting. The stream must be idle. */
  void submit(
      Pass pass,
      ScoreKernels scoring,
      Optional<LearnerKernels> learners,
      long workspace,
      PassTimer timer) {
    PassLayout layout = pass.layout();
    DevicePass data =
        new DevicePass(
            pass,
            buffers.onDevice("upload", layout.uploadBytes()),
            buffers.onDevice("corrected", layout.correctedBytes()),
            buffers.onDevice("download", layout.downloadBytes()));
    Address losses = buffers.onDevice("losses", layout.lossBytes());
    Address errors = buffers.onDevice("errors", layout.errorBytes());
    Pointer upload = buffers.onHost("upload", layout.uploadBytes());
    Pointer download = download(layout);
    pass.pack(upload.getByteBuffer(0, layout.uploadBytes()));

    timer.startOnce(stream);
    stream.upload(data.upload(), upload, layout.uploadBytes());
    uploaded.mark(stream);
    scoring.start(stream, data);
    learners.ifPresent(those -> those.enqueue(this, data, workspace));
    scoring.finish(stream, data, losses, errors);
    computed.mark(stream);
    stream.download(download, data.download(), layout.downloadBytes());
    downloaded.mark(stream);
  }

  /** Waits for the pass that was submitted last. */
  public List<Outcome> collect(Pass pass, PassTimer timer) {
    stream.synchronize();
    timer.add(uploaded, computed, downloaded);
    return pass.unpack(download(pass.layout()).getByteBuffer(0, pass.layout().downloadBytes()));
  }

  private Pointer download(PassLayout layout) {
    return buffers.onHost("download", layout.downloadBytes());
  }
}
