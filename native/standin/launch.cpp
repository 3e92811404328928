// Modules and launches of the stand-in driver. A launch runs its threads one after another, in
// shuffled order, and lets them touch only their stack and the allocations that they were given.
#include <dlfcn.h>

#include <algorithm>
#include <cmath>
#include <csetjmp>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <random>
#include <sstream>

#include "kernel_abi.h"
#include "state.h"

using namespace standin;

namespace {

struct Module {
  void* library;
};

struct Launch {
  const KernelEntry* kernel;
  Dim3 grid, block;
  std::vector<char> buffer;
  std::vector<size_t> offsets;
};

std::map<const KernelEntry*, const Module*> functions;

// The launch that is running.
struct {
  std::vector<Range> given;
  Range context;
  std::jmp_buf exit;
  const char* why;
} running;

[[noreturn]] void fault(const char* why) {
  running.why = why;
  std::longjmp(running.exit, 1);
}

void root(const void* site) { state.warps->root(site); }

void access(const void* address, unsigned long bytes, bool write) {
  for (Range& range : running.given) {
    if (!range.holds(address, bytes)) continue;
    if ((bytes == 4 || bytes == 8) && uintptr_t(address) % bytes) fault("a misaligned access");
    if (write && state.warps) state.warps->store();
    if (&range != running.given.data()) std::swap(range, running.given.front());
    return;
  }
  if (!write && running.context.holds(address, bytes)) return;
  fault(write ? "a kernel wrote out of bounds" : "a kernel read out of bounds");
}

size_t volume(Dim3 size) { return size_t(size.x) * size.y * size.z; }

Dim3 position(size_t index, Dim3 size) {
  return {unsigned(index % size.x), unsigned(index / size.x % size.y),
          unsigned(index / size.x / size.y)};
}

bool fits(Dim3 size, Dim3 most) {
  return volume(size) > 0 && size.x <= most.x && size.y <= most.y && size.z <= most.z;
}

int run(Launch& launch) {
  if (!functions.count(launch.kernel)) {
    return reject(ILLEGAL_ADDRESS, "a module was unloaded before its kernel ran");
  }
  std::vector<void*> arguments;
  running.given.clear();
  for (size_t i = 0; i < launch.offsets.size(); i++) {
    arguments.push_back(&launch.buffer[launch.offsets[i]]);
    if (launch.kernel->parameters[i].kind == Parameter::POINTER) {
      running.given.push_back(allocationAt(DEVICE, *static_cast<void**>(arguments[i])));
    }
  }
  static std::mt19937 random(1);
  const size_t block = volume(launch.block), warpsPerBlock = (block + WARP - 1) / WARP;
  std::vector<size_t> warps(volume(launch.grid) * warpsPerBlock), lanes(WARP);
  std::iota(warps.begin(), warps.end(), 0);
  std::shuffle(warps.begin(), warps.end(), random);
  std::iota(lanes.begin(), lanes.end(), 0);

  KernelContext& context = *launch.kernel->context;
  constexpr size_t MOST_LOCAL_MEMORY = 512 << 10;
  const auto frame = uintptr_t(__builtin_frame_address(0));
  context = {launch.grid,
             launch.block,
             {},
             {},
             frame - MOST_LOCAL_MEMORY,
             frame,
             access,
             fault,
             state.warps ? root : nullptr};
  running.context = {reinterpret_cast<char*>(&context), reinterpret_cast<char*>(&context + 1)};
  if (setjmp(running.exit)) return reject(ILLEGAL_ADDRESS, running.why);
  for (const size_t warp : warps) {
    std::shuffle(lanes.begin(), lanes.end(), random);
    for (const size_t lane : lanes) {
      const size_t thread = warp % warpsPerBlock * WARP + lane;
      if (thread >= block) continue;
      context.blockIndex = position(warp / warpsPerBlock, launch.grid);
      context.threadIndex = position(thread, launch.block);
      launch.kernel->run(arguments.data());
      if (state.warps) state.warps->endThread();
    }
    if (state.warps) state.warps->endWarp();
  }
  return OK;
}

// Bytes carry no type, but a value of the wrong one is hardly ever plausible: an integer or an
// address reads as a subnormal double, and a double or an address as a vast integer.
bool isPlausible(Parameter parameter, const char* bytes) {
  if (parameter.size != 8) return true;
  if (parameter.kind == Parameter::POINTER) {
    const void* address = *reinterpret_cast<void* const*>(bytes);
    return !address || isIn(DEVICE, address, 0);
  }
  if (parameter.kind == Parameter::FLOATING) {
    const double value = *reinterpret_cast<const double*>(bytes);
    return std::fpclassify(value) != FP_SUBNORMAL && !std::isnan(value);
  }
  const long value = *reinterpret_cast<const long*>(bytes);
  return value >= INT32_MIN && value <= INT32_MAX;
}

// Only the buffer form of cuLaunchKernel says how many bytes the caller means to pass.
int takeArguments(Launch& launch, void** extra) {
  enum { END, BUFFER_POINTER, BUFFER_SIZE };
  const char* buffer = nullptr;
  const size_t* size = nullptr;
  for (; extra && uintptr_t(extra[0]) != END; extra += 2) {
    if (uintptr_t(extra[0]) == BUFFER_POINTER) {
      buffer = static_cast<char*>(extra[1]);
    } else if (uintptr_t(extra[0]) == BUFFER_SIZE) {
      size = static_cast<size_t*>(extra[1]);
    } else {
      return reject(INVALID_VALUE, "an unknown launch setting");
    }
  }
  if (!buffer || !size) return reject(INVALID_VALUE, "arguments must come in a sized buffer");

  size_t end = 0;
  for (int i = 0; i < launch.kernel->parameterCount; i++) {
    const size_t width = launch.kernel->parameters[i].size;
    launch.offsets.push_back((end + width - 1) / width * width);
    end = launch.offsets.back() + width;
  }
  if (*size != end) {
    return reject(INVALID_VALUE, "the kernel takes " + std::to_string(end) +
                                     " bytes of arguments, not " + std::to_string(*size));
  }
  launch.buffer.assign(buffer, buffer + end);
  for (int i = 0; i < launch.kernel->parameterCount; i++) {
    const Parameter parameter = launch.kernel->parameters[i];
    if (isPlausible(parameter, &launch.buffer[launch.offsets[i]])) continue;
    const char* kinds[] = {"a device pointer", "an integer", "a floating-point number"};
    return reject(INVALID_VALUE,
                  "argument " + std::to_string(i) + " is not " + kinds[parameter.kind]);
  }
  return OK;
}

}  // namespace

extern "C" {

int cuModuleLoadData(Module** module, const char* image) {
  ENTER();
  if (const int status = checkContext()) return status;
  std::istringstream text(image);
  std::string magic, form, path;
  long architecture = 0;
  std::getline(text >> magic >> form >> architecture >> std::ws, path);
  if (magic != "standin") return reject(INVALID_IMAGE, "not an image of the stand-in NVRTC");
  const long capability = state.settings.capability;
  if (architecture > capability || (form == "sm" && architecture / 10 != capability / 10)) {
    return reject(NO_BINARY_FOR_GPU, "the image is for another architecture");
  }
  void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  // No misuse: an image from the cache outlives a rebuild of these libraries.
  if (!library) return INVALID_IMAGE;
  *module = create<Module>("module");
  (*module)->library = library;
  return OK;
}

int cuModuleGetFunction(const KernelEntry** function, Module* module, const char* name) {
  ENTER();
  if (const int status = checkContext()) return status;
  if (!isLive(module, "module")) return INVALID_HANDLE;
  const void* found = dlsym(module->library, (std::string("standin_") + name).c_str());
  if (!found) return reject(NOT_FOUND, std::string("no kernel is named ") + name);
  // Modules of one image share their code, so each needs a handle of its own.
  *function = new KernelEntry(*static_cast<const KernelEntry*>(found));
  functions[*function] = module;
  return OK;
}

int cuModuleUnload(Module* module) {
  ENTER();
  if (const int status = checkContext(); status != state.failure) return status;
  if (!isLive(module, "module")) return INVALID_HANDLE;
  // The entries are not deleted, so that no later one can take a stale handle's address.
  for (auto at = functions.begin(); at != functions.end();) {
    at = at->second == module ? functions.erase(at) : std::next(at);
  }
  dlclose(module->library);
  destroy(module, "module");
  return OK;
}

int cuLaunchKernel(const KernelEntry* kernel, unsigned gridX, unsigned gridY, unsigned gridZ,
                   unsigned blockX, unsigned blockY, unsigned blockZ, unsigned sharedBytes,
                   Stream* stream, void** parameters, void** extra) {
  ENTER();
  if (const int status = checkContext()) return status;
  if (!functions.count(kernel)) return reject(INVALID_HANDLE, "not a kernel of a live module");
  if (!isLive(stream, "stream")) return INVALID_HANDLE;
  Launch launch{kernel, {gridX, gridY, gridZ}, {blockX, blockY, blockZ}, {}, {}};
  if (!fits(launch.grid, {INT32_MAX, 65535, 65535}) || !fits(launch.block, {1024, 1024, 64}) ||
      volume(launch.block) > kernel->maxBlock || sharedBytes > 48 << 10) {
    return reject(INVALID_VALUE, "an illegal launch size");
  }
  if (parameters) return reject(INVALID_VALUE, "arguments must come in a sized buffer");
  if (const int status = takeArguments(launch, extra)) return status;
  enqueueArithmetic(stream, [launch]() mutable { return run(launch); });
  return OK;
}

}  // extern "C"
