/** What a method needs in order to take one scene's observations in time order. */
package orl.internal.method.live;
