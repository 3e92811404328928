/**
 * The GPU back ends. {@link orl.internal.engine.cuda.Gpu} is the way in; below it, each package
 * uses only the later ones: {@code learn}, {@code pass}, {@code compile}, {@code driver}.
 */
package orl.internal.engine.cuda;
