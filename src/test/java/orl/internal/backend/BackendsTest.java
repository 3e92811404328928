package orl.internal.backend;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import orl.internal.support.BadInputException;

class BackendsTest {
  private static String note(long expertSteps) {
    List<String> notes = new ArrayList<>();
    Backends.open("cpu", false, Backends.ANY_CARD, 1, expertSteps, Optional.empty(), notes::add)
        .close();
    return String.join("\n", notes);
  }

  @Test
  void onlyATinyJobGoesWithoutVectors() {
    assertTrue(note(30_000).matches("back end: cpu \\(scalar.*"));
    assertTrue(note(Backends.ANY_SIZE).matches("back end: cpu \\(\\d+-bit vectors.*"));
  }

  @Test
  void refusesWhatNoMachineCouldDo() {
    assertThrows(BadInputException.class, () -> Backends.check("gpu", false));
    assertThrows(BadInputException.class, () -> Backends.check("cpu", true));
  }
}
