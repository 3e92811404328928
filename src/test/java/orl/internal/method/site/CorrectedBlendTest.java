package orl.internal.method.site;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Two experts, at (1, 2) and (-1, 0) metres a second, and one feature. */
class CorrectedBlendTest {
  private CorrectedBlend.Forecast last;

  private static CorrectedBlend blend(Set<Part> parts) {
    return new CorrectedBlend(
        List.of(new CorrectedBlend.Expert("a", 3), new CorrectedBlend.Expert("b", 1)),
        0.5,
        List.of("feature"),
        1,
        4,
        parts);
  }

  private double[] ask(CorrectedBlend blend, double featureX, double featureY) {
    last =
        blend.forecast(new Vectors(2).add(1, 2).add(-1, 0), new Vectors(1).add(featureX, featureY));
    return new double[] {last.x(), last.y()};
  }

  /** Tells the truth about the last forecast. */
  private void teach(CorrectedBlend blend, double weight, double x, double y) {
    blend.learn(last, x, y, weight);
    blend.update();
  }

  @Test
  void itStartsFromTheTrustAndWeighsByLossesInUsualErrors() {
    CorrectedBlend blend = blend(EnumSet.of(Part.WEIGHTS));
    assertArrayEquals(new double[] {0.5, 1.5}, ask(blend, 0, 0), 1e-12);
    teach(blend, 0.5, -1.6, -0.8);
    double loss = 0.5 * (Math.hypot(2.6, 2.8) - 1) / (1 + 0.1);
    double first = 1 / (1 + Math.exp(0.5 / 4 * loss) / 3);
    assertArrayEquals(new double[] {2 * first - 1, 2 * first}, ask(blend, 0, 0), 1e-12);
  }

  @Test
  void theWeightsTurnToTheOtherExpertSoonerThanTheFirstWasRight() {
    CorrectedBlend blend = blend(EnumSet.of(Part.WEIGHTS));
    for (int i = 0; i < 8000; i++) {
      ask(blend, 0, 0);
      teach(blend, 1, i < 6000 ? 1 : -1, i < 6000 ? 2 : 0);
    }
    assertArrayEquals(new double[] {-1, 0}, ask(blend, 0, 0), 1e-6);
  }

  @Test
  void aResidualIsLearnedDespiteOutliersAndItsCorrectionIsBounded() {
    CorrectedBlend blend = blend(EnumSet.of(Part.WEIGHTS, Part.CORRECTION));
    Random random = new Random(1);
    for (int i = 0; i < 1000; i++) {
      double size = i % 200 == 7 ? 1000 : 1;
      double x = size * random.nextGaussian();
      double y = size * random.nextGaussian();
      ask(blend, x, y);
      double gain = i % 10 == 3 ? -50 : size > 1 ? 0 : 0.7;
      teach(blend, 1, 1 + gain * x, 2 + gain * y);
    }
    assertArrayEquals(new double[] {1 + 0.7, 2 - 1.4}, ask(blend, 1, -2), 0.05);
    assertArrayEquals(new double[] {1 + 1.8, 2 - 2.4}, ask(blend, 3.3, -4.4), 1e-6);
  }
}
