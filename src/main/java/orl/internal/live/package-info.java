/**
 * The one way in for live methods: a frame's observations go in, and its forecasts come out. Start
 * at {@link orl.internal.live.Pipeline}.
 */
package orl.internal.live;
