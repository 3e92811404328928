package orl.internal.cli.command;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import orl.internal.download.CudaInstaller;
import orl.internal.download.Downloader;
import orl.internal.download.Wheel;
import orl.internal.model.LibtorchLoader;
import orl.internal.support.UnavailableException;
import orl.internal.support.UserFolders;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "install-cuda",
    description = {
      "Get what a GPU needs besides its driver: libtorch for CUDA, NVRTC and cuBLAS (3.7 GB).",
      "They go to $ORL_CUDA, or else below ~/.local/share/orl, where later runs find them."
    },
    footer = "  orl install-cuda")
public final class InstallCudaCommand extends Subcommand {
  @Option(
      names = "--from",
      paramLabel = "URL",
      description = "A folder that mirrors the wheels (default: PyTorch's and NVIDIA's own).")
  Optional<URI> mirror = Optional.empty();

  @Override
  public void run() {
    if (!System.getProperty("os.name").equals("Linux")
        || !System.getProperty("os.arch").equals("amd64")) {
      throw new UnavailableException(
          "install-cuda is for Linux on x86-64; elsewhere set PYTORCH_LIBRARY_PATH to the lib"
              + " folder of libtorch 2.7.1 for CUDA 12.8, or use WSL");
    }
    Path folder = UserFolders.cuda();
    if (!UserFolders.holdsCuda(folder)) {
      List<Wheel> wheels =
          Wheel.cuda().stream()
              .map(wheel -> mirror.isPresent() ? wheel.mirrored() : wheel)
              .toList();
      URI source = mirror.or(wheels.get(0)::published).orElseThrow();
      Downloader downloader =
          new Downloader(source, Duration.ofSeconds(1), Duration.ofSeconds(30), terminal());
      terminal()
          .note("NVIDIA's libraries come under NVIDIA's licence, and libtorch under PyTorch's.");
      CudaInstaller.install(wheels, downloader, folder);
    }
    LibtorchLoader.bind(UserFolders.libtorchIn(folder));
    terminal()
        .note(folder + " has libtorch for CUDA, NVRTC and cuBLAS; check them with orl doctor");
  }
}
