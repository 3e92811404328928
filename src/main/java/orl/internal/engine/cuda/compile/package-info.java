/** From the sources in {@code native/kernels} to functions loaded on a card. */
package orl.internal.engine.cuda.compile;
