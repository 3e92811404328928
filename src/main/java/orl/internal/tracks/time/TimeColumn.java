package orl.internal.tracks.time;

import orl.internal.text.Timestamps;

/**
 * What an input's times are.
 *
 * @param givesFrames whether the rows have times in place of frames, rather than beside them
 * @param perSecond how many units of a time that is a number make a second
 */
public record TimeColumn(boolean givesFrames, double perSecond) {
  /** The time {@code seconds} after {@code text}, spelt in the same way. */
  public String later(String text, double seconds) {
    return Timestamps.later(text, seconds, perSecond);
  }

  /** The seconds that the last digit of {@code text} stands for. */
  public double resolution(String text) {
    return Timestamps.resolution(text, perSecond);
  }
}
