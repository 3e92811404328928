package orl;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Data flows one way, and the packages show it. */
class ArchitectureTest {
  /** From the top. A package may use only those after it. "orl" is the public API. */
  private static final List<String> LAYERS =
      List.of(
          "cli",
          "orl",
          "diagnose",
          "evaluate",
          "sweep",
          "run",
          "stream",
          "live",
          "report",
          "figure",
          "score",
          "method",
          "experts",
          "backend",
          "model",
          "engine",
          "motion",
          "campus",
          "sdd",
          "tracks",
          "text",
          "download",
          "io",
          "support");

  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .importUrl(Forecaster.class.getProtectionDomain().getCodeSource().getLocation());

  private static String pattern(String layer) {
    return layer.equals("orl") ? "orl" : "orl.internal." + layer + "..";
  }

  @Test
  void everyPackageHasALayerAndUsesOnlyThoseBelow() {
    for (JavaClass type : MAIN) {
      assertTrue(
          LAYERS.contains(type.getPackageName().replaceFirst("orl\\.internal\\.(\\w+).*", "$1")),
          type.getName());
    }
    for (int i = 1; i < LAYERS.size(); i++) {
      noClasses()
          .that()
          .resideInAPackage(pattern(LAYERS.get(i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              LAYERS.subList(0, i).stream().map(ArchitectureTest::pattern).toArray(String[]::new))
          .check(MAIN);
    }
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("orl.internal.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @ParameterizedTest
  @CsvSource({"ai.djl, model", "jcuda, engine.cuda", "picocli, cli"})
  void eachHeavyLibraryStaysInOnePackage(String library, String home) {
    noClasses()
        .that()
        .resideOutsideOfPackage(pattern(home))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library + "..")
        .check(MAIN);
  }
}
