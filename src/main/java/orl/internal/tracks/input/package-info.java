/** Reads whole inputs: files, folders and pipes. */
package orl.internal.tracks.input;
