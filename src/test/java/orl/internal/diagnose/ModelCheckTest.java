package orl.internal.diagnose;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import orl.internal.experts.ExpertPaths;
import orl.internal.experts.PathModel;
import orl.internal.model.Bundle;

/** The comparison that a card's model must pass, with CPUs in the card's place. */
class ModelCheckTest {
  @Test
  void otherDrawsPassAndOtherWalksPathsDoNot() {
    Bundle bundle = Bundle.open(Path.of("models/sdd"));
    try (PathModel cpu = new PathModel(bundle, 1, 0, -1, 1);
        PathModel other = new PathModel(bundle, 1, 1, -1, 1)) {
      List<ExpertPaths> paths = ModelCheck.ask(cpu, 13);
      SelfCheck.Verdict same = ModelCheck.compare(n -> paths, n -> paths, 12);
      assertTrue(same.passed() && same.detail().startsWith("12 of 12"), same.detail());
      SelfCheck.Verdict redrawn = ModelCheck.compare(n -> ModelCheck.ask(other, n), n -> paths, 12);
      assertTrue(redrawn.passed() && redrawn.detail().startsWith("0 of 12"), redrawn.detail());
      assertFalse(ModelCheck.compare(n -> paths.subList(1, 13), n -> paths, 12).passed());
    }
  }
}
