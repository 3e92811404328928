/** What tracks are: rows, walks, videos, and the options and conventions for reading them. */
package orl.internal.tracks;
