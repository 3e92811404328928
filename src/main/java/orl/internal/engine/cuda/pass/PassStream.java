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

  /** A pass's memory: on the card, and page-locked on the host. */
  record Memory(
      DevicePass data, Address losses, Address errors, Pointer upload, Pointer download) {}

  /** Allocates whatever the pass needs and the stream lacks. The stream must be idle. */
  Memory reserve(Pass pass) {
    PassLayout layout = pass.layout();
    return new Memory(
        new DevicePass(
            pass,
            buffers.onDevice("upload", layout.uploadBytes()),
            buffers.onDevice("advice", layout.adviceBytes()),
            buffers.onDevice("corrected", layout.correctedBytes()),
            buffers.onDevice("download", layout.downloadBytes())),
        buffers.onDevice("losses", layout.lossBytes()),
        buffers.onDevice("errors", layout.errorBytes()),
        buffers.onHost("upload", layout.uploadBytes()),
        download(layout));
  }

  /** Queues the whole pass, and returns without waiting. The stream must be idle. */
  void submit(
      Pass pass,
      ScoreKernels scoring,
      Optional<LearnerKernels> learners,
      long workspace,
      PassTimer timer) {
    PassLayout layout = pass.layout();
    Memory memory = reserve(pass);
    DevicePass data = memory.data();
    Pointer upload = memory.upload();
    pass.pack(upload.getByteBuffer(0, layout.uploadBytes()));

    timer.startOnce(stream);
    stream.upload(data.upload(), upload, layout.uploadBytes());
    uploaded.mark(stream);
    scoring.start(stream, data);
    learners.ifPresent(those -> those.enqueue(this, data, workspace));
    scoring.finish(stream, data, memory.losses(), memory.errors());
    computed.mark(stream);
    stream.download(memory.download(), data.download(), layout.downloadBytes());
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
