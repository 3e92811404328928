/** From the lines of each format to rows, and the choice of rows by class and confidence. */
package orl.internal.tracks.rows;
