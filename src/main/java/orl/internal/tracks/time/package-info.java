/** Finds the rate of time stamps and the step of frame numbers. */
package orl.internal.tracks.time;
