package orl.internal.engine.cuda.learn;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SlotsTest {
  @Test
  void everyLearnerGetsAFreeSlotForAllItsRoundsAndNoSlotIdlesWhileOneWaits() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int[] rounds = random.ints(1 + random.nextInt(60), -9, 0).sorted().map(r -> -r).toArray();
      int capacity = 1 + random.nextInt(rounds.length);
      Slots slots =
          new Slots(
              capacity, q -> (int) Arrays.stream(rounds).filter(r -> r > q).count(), rounds[0]);
      int[] busyUntil = new int[capacity];
      int next = 0;
      for (int round = 0; round == 0 || slots.extent() > 0; round++) {
        for (Slots.Admission admission : slots.admit(round)) {
          assertEquals(next, admission.learner());
          for (int slot = admission.slot(); slot < admission.slot() + admission.count(); slot++) {
            assertEquals(round, busyUntil[slot]);
            busyUntil[slot] = round + rounds[next++];
          }
        }
        int now = round;
        int[] busy = IntStream.range(0, capacity).filter(slot -> busyUntil[slot] > now).toArray();
        assertEquals(busy.length, slots.busy());
        assertEquals(busy.length == 0 ? 0 : busy[busy.length - 1] + 1, slots.extent());
        assertTrue(busy.length == capacity || next == rounds.length);
      }
      assertEquals(rounds.length, next);
    }
  }
}
