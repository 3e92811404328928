// A stand-in libnvrtc.so.12 that compiles with g++. Its "cubin" and "PTX" are a line of text that
// names the architecture and a shared object, which the stand-in driver loads. Objects are kept
// beside this library under a hash of their sources and options.
//
// Where ORL_REAL_NVRTC names the folder of NVIDIA's own NVRTC, g++ gets that compiler's PTX in
// place of the sources, translated by ptx_to_cpp.py.
#include <dlfcn.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <map>
#include <regex>
#include <sstream>
#include <string>

#include "device.h"

namespace {

namespace fs = std::filesystem;

enum { SUCCESS = 0, INVALID_INPUT = 3, INVALID_PROGRAM = 4, INVALID_OPTION = 5, COMPILATION = 6 };

constexpr int NEWEST_ARCHITECTURE = 121;  // As in NVRTC 12.9.

// The sanitizers route every memory access through the hooks of prelude.h.
constexpr char COMPILE[] =
    "g++ -std=c++17 -O1 -shared -fPIC -fvisibility=hidden -fno-math-errno -fno-exceptions "
    "-fsanitize=kernel-address,bounds --param asan-instrumentation-with-call-threshold=0 "
    "-nostdlib -include ../../prelude.h";

// NVRTC fuses multiplications with additions, which changes the rounding.
constexpr char FUSE[] = " -mfma -ffp-contract=fast -fexpensive-optimizations";

// PTX says itself what is fused, and reads memory under any type.
constexpr char AS_WRITTEN[] = " -ffp-contract=off -fno-strict-aliasing";

struct Program {
  std::string source;
  std::map<std::string, std::string> headers;
  std::string log;
  std::string image;
  bool isVirtual = false;
};

fs::path home() {
  Dl_info self;
  dladdr(reinterpret_cast<void*>(&home), &self);
  return fs::absolute(self.dli_fname).parent_path();
}

std::string read(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return text.str();
}

std::string entries(const std::string& source) {
  const std::regex kernel(
      R"(extern "C" __global__ void\s+(?:__launch_bounds__\((\w+)[^)]*\)\s+)?(\w+))");
  std::string lines;
  for (std::sregex_iterator at(source.begin(), source.end(), kernel), end; at != end; ++at) {
    const std::string maxBlock = (*at)[1].matched ? (*at)[1].str() : "1024";
    lines += "\nSTANDIN_KERNEL(" + (*at)[2].str() + ", " + maxBlock + ")";
  }
  return lines;
}

// Returns the object's path, or nothing after writing the reason to the log.
fs::path build(Program& program, const std::string& definitions, const std::string& architecture) {
  const char* real = std::getenv("ORL_REAL_NVRTC");
  std::string compile = std::string(COMPILE) + (__builtin_cpu_supports("fma") ? FUSE : "");
  if (real) {
    compile = "python3 ../../ptx_to_cpp.py \"$ORL_REAL_NVRTC\" main.cpp " + architecture + " && " +
              compile + AS_WRITTEN;
  }
  std::string identity = compile + (real ? real : "") + definitions + program.source;
  for (const auto& [name, text] : program.headers) identity += name + text;
  const std::string hash = std::to_string(std::hash<std::string>()(identity));
  const fs::path object = home() / "kernels" / (hash + ".so");
  if (fs::exists(object)) return object;

  const fs::path work = home() / "kernels" / (hash + "." + std::to_string(getpid()));
  fs::create_directories(work);
  for (const auto& [name, text] : program.headers) std::ofstream(work / name) << text;
  std::ofstream(work / "main.cpp") << definitions << "#line 1\n"
                                   << program.source << entries(program.source) << '\n';
  const std::string folder = std::regex_replace(work.string(), std::regex("'"), R"('\'')");
  const std::string command =
      "cd '" + folder + "' && (" + compile + " main.cpp -o main.so -lm -lc) >log 2>&1";
  const bool built = std::system(command.c_str()) == 0;
  program.log = read(work / "log");
  if (built) fs::rename(work / "main.so", object);
  fs::remove_all(work);
  return built ? object : fs::path();
}

int sizeOf(const std::string& text, size_t* size) {
  *size = text.size() + 1;
  return SUCCESS;
}

int copy(const std::string& text, char* to) {
  std::memcpy(to, text.c_str(), text.size() + 1);
  return SUCCESS;
}

}  // namespace

extern "C" {

int nvrtcVersion(int* major, int* minor) {
  ENTER();
  *major = 12, *minor = 9;
  return SUCCESS;
}

const char* nvrtcGetErrorString(int status) {
  return status == COMPILATION ? "NVRTC_ERROR_COMPILATION" : "NVRTC_ERROR";
}

int nvrtcCreateProgram(Program** program, const char* source, const char*, int count,
                       const char* const* headers, const char* const* names) {
  ENTER();
  if (!source || count < 0) return INVALID_INPUT;
  *program = standin::create<Program>("program");
  (*program)->source = source;
  for (int i = 0; i < count; i++) (*program)->headers[names[i]] = headers[i];
  return SUCCESS;
}

int nvrtcDestroyProgram(Program** program) {
  ENTER();
  if (!standin::destroy(*program, "program")) return INVALID_PROGRAM;
  *program = nullptr;
  return SUCCESS;
}

int nvrtcCompileProgram(Program* program, int count, const char* const* options) {
  ENTER();
  if (!standin::isLive(program, "program")) return INVALID_PROGRAM;
  std::string definitions, architecture;
  for (int i = 0; i < count; i++) {
    const std::string option = options[i];
    std::smatch part;
    if (std::regex_match(option, part, std::regex(R"(-D(\w+)=(\w+))"))) {
      definitions += "#define " + part[1].str() + " " + part[2].str() + "\n";
    } else if (std::regex_match(option, part,
                                std::regex(R"(--gpu-architecture=(sm|compute)_(\d+))"))) {
      if (std::stoi(part[2]) > NEWEST_ARCHITECTURE) return INVALID_OPTION;
      program->isVirtual = part[1] == "compute";
      architecture = part[1].str() + " " + part[2].str();
    } else if (option != "--std=c++17" && option != "--ptxas-options=-v") {
      program->log = "unknown option " + option;
      return INVALID_OPTION;
    }
  }
  const fs::path object = build(*program, definitions, architecture);
  if (object.empty()) return COMPILATION;
  program->image = "standin " + architecture + " " + object.string();
  return SUCCESS;
}

int nvrtcGetProgramLogSize(Program* program, size_t* size) { return sizeOf(program->log, size); }
int nvrtcGetProgramLog(Program* program, char* log) { return copy(program->log, log); }
int nvrtcGetPTXSize(Program* program, size_t* size) { return sizeOf(program->image, size); }
int nvrtcGetPTX(Program* program, char* ptx) { return copy(program->image, ptx); }

int nvrtcGetCUBINSize(Program* program, size_t* size) {
  ENTER();
  *size = program->isVirtual ? 0 : program->image.size() + 1;
  return SUCCESS;
}

int nvrtcGetCUBIN(Program* program, char* cubin) {
  ENTER();
  return program->isVirtual ? SUCCESS : copy(program->image, cubin);
}

}  // extern "C"
