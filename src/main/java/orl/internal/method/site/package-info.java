/**
 * The parts of {@code orl-plus}. They work in the plane, in metres and seconds, and a forecast is
 * the mean velocity from now to its horizon.
 */
package orl.internal.method.site;
