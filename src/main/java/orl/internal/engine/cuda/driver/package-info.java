/** Thin, checked wrappers of the CUDA driver and cuBLAS. They know nothing of learners. */
package orl.internal.engine.cuda.driver;
