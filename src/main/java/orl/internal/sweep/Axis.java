package orl.internal.sweep;

import java.util.Locale;
import java.util.function.ToDoubleFunction;
import orl.internal.method.paper.OrlSettings;

/** A setting that a sweep can vary. */
public enum Axis {
  HORIZON(OrlSettings::horizon),
  MEMORY(OrlSettings::memory),
  FORGETTING(OrlSettings::forgetting),
  LEARNING_RATE(OrlSettings::learningRate),
  REGULARIZER(OrlSettings::regularizer),
  NORM_BOUND(OrlSettings::normBound);

  @SuppressWarnings("ImmutableEnumChecker") // An accessor has no state.
  private final ToDoubleFunction<OrlSettings> value;

  Axis(ToDoubleFunction<OrlSettings> value) {
    this.value = value;
  }

  double of(OrlSettings settings) {
    return value.applyAsDouble(settings);
  }

  /** Its flag, without the dashes in front. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
