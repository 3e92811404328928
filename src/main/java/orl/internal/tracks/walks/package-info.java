/** From rows to walks, and the check that they move as people do. */
package orl.internal.tracks.walks;
