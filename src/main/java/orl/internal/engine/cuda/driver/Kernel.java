package orl.internal.engine.cuda.driver;

import jcuda.driver.CUfunction;

/** A function of a loaded program. */
public record Kernel(String name, CUfunction handle) {}
