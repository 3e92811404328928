/** Scores by the protocols of the field's benchmarks. */
package orl.internal.evaluate;
