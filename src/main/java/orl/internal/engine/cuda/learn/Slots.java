package orl.internal.engine.cuda.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Which learner has which place in cuBLAS's batches, round by round. When an episode ends, the next
 * learners start in its slots, so late rounds are as full as early ones. Episodes come longest
 * first, and the short ones fill the gaps at the end.
 */
final class Slots {
  /** {@code count} learners from {@code learner} on start in the slots from {@code slot} on. */
  record Admission(int slot, int learner, int count) {}

  /** Neighbouring slots that are busy until before round {@code end}. */
  private record Run(int slot, int count, int end) {}

  private final IntUnaryOperator lasting;
  private List<Run> runs;
  private int admitted;
  private int rounds;

  /**
   * Starts with every slot free.
   *
   * @param lasting for each q, how many of the first learners take more than q rounds
   * @param rounds those of the first learner
   */
  Slots(int capacity, IntUnaryOperator lasting, int rounds) {
    this.lasting = lasting;
    this.rounds = rounds;
    runs = List.of(new Run(0, capacity, 0));
  }

  /** Gives the slots that are free in this round to waiting learners. Call it for every round. */
  List<Admission> admit(int round) {
    List<Admission> admissions = new ArrayList<>();
    List<Run> busy = new ArrayList<>();
    for (int i = 0; i < runs.size(); ) {
      if (runs.get(i).end() > round) {
        busy.add(runs.get(i++));
        continue;
      }
      int slot = runs.get(i).slot();
      int free = 0;
      while (i < runs.size() && runs.get(i).end() <= round) {
        free += runs.get(i++).count();
      }
      int count = Math.min(free, lasting.applyAsInt(0) - admitted);
      if (count > 0) {
        admissions.add(new Admission(slot, admitted, count));
        occupy(slot, count, round, busy);
      }
    }
    runs = busy;
    return admissions;
  }

  private void occupy(int first, int count, int round, List<Run> busy) {
    for (int slot = first; slot < first + count; ) {
      while (lasting.applyAsInt(rounds - 1) <= admitted) {
        rounds--;
      }
      int alike = Math.min(first + count - slot, lasting.applyAsInt(rounds - 1) - admitted);
      busy.add(new Run(slot, alike, round + rounds));
      slot += alike;
      admitted += alike;
    }
  }

  /** One past the last busy slot. Idle ones lie below it only once no learner is waiting. */
  int extent() {
    return runs.isEmpty()
        ? 0
        : runs.get(runs.size() - 1).slot() + runs.get(runs.size() - 1).count();
  }

  int busy() {
    return runs.stream().mapToInt(Run::count).sum();
  }
}
