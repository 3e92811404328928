/**
 * The futures of {@code orl-plus}. Some hundreds of sample paths are gathered from several sources,
 * and clustered into K. A path is its displacement in metres at each learned horizon, x then y.
 */
package orl.internal.method.futures;
