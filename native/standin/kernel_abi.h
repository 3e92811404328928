// How the stand-in driver meets a kernel that the stand-in NVRTC has compiled for the host.
#pragma once

struct Dim3 {
  unsigned x, y, z;
};

struct KernelContext {
  Dim3 grid, block, blockIndex, threadIndex;
  // The running thread's own variables lie between these.
  unsigned long stackBegin, stackEnd;
  // Called before every other load and store.
  void (*access)(const void* address, unsigned long bytes, bool write);
  // Ends the launch with an illegal address; does not return.
  void (*fault)(const char* what);
  // Null, or called at every square root with the place in the code that takes it.
  void (*root)(const void* site);
};

struct Parameter {
  enum Kind { POINTER, INTEGER, FLOATING } kind;
  unsigned long size;
};

struct KernelEntry {
  const Parameter* parameters;
  int parameterCount;
  unsigned maxBlock;
  KernelContext* context;
  // Runs one thread, given a pointer to each argument.
  void (*run)(void* const* arguments);
};
