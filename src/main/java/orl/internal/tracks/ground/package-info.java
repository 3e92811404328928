/** Maps degrees and a camera's pixels to metres on the ground, and back. */
package orl.internal.tracks.ground;
