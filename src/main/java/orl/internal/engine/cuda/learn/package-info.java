/** The learners of the two back ends: one fused kernel, or rounds of cuBLAS calls. */
package orl.internal.engine.cuda.learn;
