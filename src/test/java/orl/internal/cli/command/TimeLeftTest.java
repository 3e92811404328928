package orl.internal.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class TimeLeftTest {
  @Test
  void noEstimateIsFarOffAfterASlowStart() {
    TimeLeft left = new TimeLeft();
    double now = 0;
    int estimates = 0;
    for (int done = 0; done < 100; done++) {
      OptionalDouble estimate = left.at(now, done, 100);
      if (estimate.isPresent()) {
        assertEquals(100 - done, estimate.getAsDouble(), 0.3 * (100 - done));
        estimates++;
      }
      now += done == 0 ? 30 : done < 3 ? 5 : 1;
    }
    assertTrue(estimates > 50);
  }
}
